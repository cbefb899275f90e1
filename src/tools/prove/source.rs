//! The source of a round: it drives `s_axis`, and the control stream of the 5G NR chain.

use std::collections::VecDeque;
use std::iter::repeat;

use fastrand::Rng;
use polargen_symbolic::form::Form;
use polargen_symbolic::machine::Machine;

use super::frames::SymbolicFrame;
use super::traffic::{SourceWait, Stalls};
use crate::design::Design;

/// The cycles of a long pause, which overflow a counter of 8 bits.
pub(super) const LONG_PAUSE: usize = 300;

#[derive(Default)]
pub(super) struct Driver {
    /// The next beat of the frame that is being sent, if one is.
    pub(super) beat: Option<usize>,
    pub(super) is_valid: bool,
    /// The beat before which it waits for the earlier codewords, and the beat before which it makes a long pause.
    waits_at: Option<usize>,
    pauses_at: Option<usize>,
    /// The remaining cycles of the current pause.
    pause: usize,
    /// The control words that have not been taken.
    words: VecDeque<Vec<Form>>,
    pub(super) is_control_valid: bool,
    /// The number of accepted control words, minus the number of payloads that have ended.
    words_ahead: usize,
}

impl Driver {
    /// `longest_pause` bounds the pause that a slow source makes before the frame.
    pub(super) fn begin(
        &mut self,
        frame: &SymbolicFrame,
        stalls: Stalls,
        longest_pause: usize,
        rng: &mut Rng,
    ) {
        self.beat = Some(0);
        self.words.extend(frame.words.iter().cloned());
        let mut inner_beat = |is_wanted: bool| {
            let beats = frame.lasts.len();
            is_wanted.then(|| rng.usize(1.min(beats - 1)..beats))
        };
        self.waits_at = inner_beat(stalls.source_waits == SourceWait::InsideFrames);
        self.pauses_at = inner_beat(stalls.has_long_pauses);
        if stalls.pauses_before_frames {
            let octave = 1 << rng.u32(..=longest_pause.ilog2());
            self.pause = rng.usize(..octave);
        }
    }

    /// Decides what is offered in this cycle. `is_outstanding` says that an earlier codeword has not come out yet.
    pub(super) fn decide(&mut self, stalls: Stalls, is_outstanding: bool, rng: &mut Rng) {
        if self
            .pauses_at
            .take_if(|&mut beat| self.beat == Some(beat))
            .is_some()
        {
            self.pause = LONG_PAUSE;
        }
        let waits = self.pause > 0 || (is_outstanding && self.beat == self.waits_at);
        self.is_valid |= self.beat.is_some() && !waits && rng.u8(..8) >= stalls.source;
        self.pause = self.pause.saturating_sub(1);
        // A slow source often offers a control word later than its payload.
        self.is_control_valid |=
            !self.words.is_empty() && (stalls.source == 0 || rng.u8(..64) == 0);
    }

    /// Sets the inputs for this cycle. The payload of an idle stream is unknown (X).
    pub(super) fn drive(
        &self,
        design: &Design,
        frame: Option<&SymbolicFrame>,
        machine: &mut Machine,
    ) {
        let mut drive = |port: &str, forms: &[Form]| {
            machine.drive(port, forms.iter().cloned().chain(repeat(Form::Unknown)));
        };
        let offer = frame.zip(self.beat).filter(|_| self.is_valid);
        for (place, field) in design.input.fields.iter().enumerate() {
            let forms = offer.map(|(frame, beat)| &frame.fields[place].1[beat * field.width..]);
            drive(
                &format!("s_axis_t{}", field.signal),
                forms.unwrap_or_default(),
            );
        }
        let last = offer.map(|(frame, beat)| Form::Constant(frame.lasts[beat]));
        drive("s_axis_tlast", last.as_slice());
        drive("s_axis_tvalid", &[Form::Constant(self.is_valid)]);
        let word = self.words.front().filter(|_| self.is_control_valid);
        drive("s_axis_ctrl_tdata", word.map_or(&[], Vec::as_slice));
        drive(
            "s_axis_ctrl_tvalid",
            &[Form::Constant(self.is_control_valid)],
        );
    }

    /// Whether the encoder has taken the control word of the payload that is being sent.
    pub(super) fn has_sent_word(&self) -> bool {
        self.words_ahead > 0
    }

    pub(super) fn complete_control_transfer(&mut self) {
        self.words.pop_front();
        self.words_ahead += 1;
        self.is_control_valid = false;
    }

    pub(super) fn complete_beat_transfer(&mut self, frame: &SymbolicFrame) {
        let Some(beat) = self.beat else { return };
        self.words_ahead = self.words_ahead.saturating_sub(frame.lasts[beat].into());
        self.beat = Some(beat + 1).filter(|&next| next < frame.lasts.len());
        self.is_valid = false;
    }
}
