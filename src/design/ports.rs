//! The ports of the top module.

use serde::Serialize;

use super::Design;

#[derive(Debug, Serialize)]
pub(crate) struct Port {
    pub(crate) name: &'static str,
    pub(crate) width: usize,
    pub(crate) is_input: bool,
}

impl Design {
    /// Every port but `aclk`, in the order of the module's header.
    pub(crate) fn ports(&self) -> Vec<Port> {
        let p = self.p;
        let width_if = |present: bool| if present { p } else { 0 };
        let ports = [
            ("aresetn", 1, true),
            ("s_axis_tdata", p, true),
            ("s_axis_tuser", width_if(self.runtime_code), true),
            ("s_axis_tvalid", 1, true),
            ("s_axis_tready", 1, false),
            ("s_axis_tlast", 1, true),
            ("m_axis_tdata", p, false),
            ("m_axis_tuser", width_if(self.emit_u), false),
            ("m_axis_tvalid", 1, false),
            ("m_axis_tready", 1, true),
            ("m_axis_tlast", 1, false),
            ("frame_error", 1, false),
        ];
        let present = ports.into_iter().filter(|&(_, width, _)| width > 0);
        present
            .map(|(name, width, is_input)| Port {
                name,
                width,
                is_input,
            })
            .collect()
    }
}
