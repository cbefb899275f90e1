//! The few shapes that the datasheet's pictures are made of. They never hold user text, so nothing is escaped.

pub(super) const WHITE: &str = "#fff";
pub(super) const GREY: &str = "#eceff2";
pub(super) const BLUE: &str = "#d6e8fb";
pub(super) const YELLOW: &str = "#fff3c4";
const INK: &str = "#1f2328";

/// How a text is aligned to its x coordinate.
#[derive(Clone, Copy)]
pub(super) enum Align {
    Left,
    Centre,
    Right,
}

#[derive(Default)]
pub(super) struct Picture(Vec<String>);

impl Picture {
    pub(super) fn text(&mut self, (x, y): (usize, usize), align: Align, text: &str) {
        let anchor = match align {
            Align::Left => "start",
            Align::Centre => "middle",
            Align::Right => "end",
        };
        (self.0).push(format!(
            r#"<text x="{x}" y="{y}" text-anchor="{anchor}">{text}</text>"#
        ));
    }

    /// Draws an outline, given in the syntax of an SVG path's `d` attribute.
    pub(super) fn shape(&mut self, outline: &str, fill: &str) {
        (self.0).push(format!(
            r#"<path d="{outline}" fill="{fill}" stroke="{INK}"/>"#
        ));
    }

    pub(super) fn line(&mut self, outline: &str) {
        self.shape(outline, "none");
    }

    pub(super) fn dashed(&mut self, outline: &str) {
        (self.0).push(format!(
            r##"<path d="{outline}" stroke="#8c959f" stroke-dasharray="3"/>"##
        ));
    }

    /// Draws a horizontal or vertical arrow with its head at `to`.
    pub(super) fn arrow(&mut self, from: (usize, usize), to: (usize, usize)) {
        let head = match to {
            (x, _) if x > from.0 => "l-7 -3v6z",
            (x, _) if x < from.0 => "l7 -3v6z",
            (_, y) if y > from.1 => "l-3 -7h6z",
            _ => "l-3 7h6z",
        };
        let ((x0, y0), (x, y)) = (from, to);
        self.shape(&format!("M{x0} {y0}L{x} {y}M{x} {y}{head}"), INK);
    }

    /// Draws a box with centred lines of text.
    pub(super) fn block(
        &mut self,
        (x, y): (usize, usize),
        (width, height): (usize, usize),
        fill: &str,
        lines: &[&str],
    ) {
        self.shape(&format!("M{x} {y}h{width}v{height}h-{width}z"), fill);
        let top = y + height / 2 + 12 - 8 * lines.len();
        for (number, line) in lines.iter().enumerate() {
            self.text((x + width / 2, top + 16 * number), Align::Centre, line);
        }
    }

    /// Returns the SVG file. It has a white background, so that it is also readable on a dark page.
    pub(super) fn finish(self, title: &str, (width, height): (usize, usize)) -> String {
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="Helvetica, Arial, sans-serif" font-size="12" fill="{INK}">
<!-- {mark}. -->
<title>{title}</title>
<rect width="{width}" height="{height}" fill="{WHITE}"/>
{shapes}
</svg>
"#,
            mark = super::header::MARK,
            shapes = self.0.join("\n"),
        )
    }
}
