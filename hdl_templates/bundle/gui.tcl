# «mark».
#
# Lays out the dialog of «name» in Vivado. The encoder has no parameters, so the dialog has only the instance's name.
proc init_gui { IPINST } {
  ipgui::add_param $IPINST -name "Component_Name"
}
