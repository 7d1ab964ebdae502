//! The number formats of an .xls workbook, which calamine does not pass on. The records are those of \[MS-XLS\].

use std::collections::{HashMap, HashSet};
use std::io::{self, Cursor, Read};

use crate::input::limits::MAX_FILE_BYTES;

use super::format::Format;

const BOF: u16 = 0x0809;
const BOUND_SHEET: u16 = 0x0085;
const FORMAT: u16 = 0x041e;
const XF: u16 = 0x00e0;
const NUMBER: u16 = 0x0203;
const RK: u16 = 0x027e;
const MUL_RK: u16 = 0x00bd;
const FORMULA: u16 = 0x0006;
/// The version in the first record from Excel 97 on. Before it, a format's text has another layout.
const BIFF8: u16 = 0x0600;
/// The formats that a file does not spell out, and that matter here.
const BUILT_IN: [(u16, &str); 3] = [(9, "0%"), (10, "0.00%"), (22, "m/d/yy h:mm")];

/// A sheet's position, a row and a column.
type Place = (usize, (u32, u32));

#[derive(Default)]
pub(super) struct Styles {
    /// By the index that cells give.
    formats: Vec<Format>,
    /// Only the cells whose format says something.
    cells: HashMap<Place, usize>,
    blank_formulas: HashSet<Place>,
    has_computed_formula: bool,
    plain: Format,
}

impl Styles {
    pub fn read(bytes: &[u8]) -> io::Result<Self> {
        let mut file = cfb::CompoundFile::open(Cursor::new(bytes))?;
        let mut stream = Vec::new();
        let name = ["Workbook", "Book"].into_iter().find(|name| file.is_stream(name));
        let name = name.ok_or_else(|| io::Error::other("it has a password, or no sheets"))?;
        file.open_stream(name)?.take(MAX_FILE_BYTES as u64).read_to_end(&mut stream)?;

        let mut codes: HashMap<u16, String> = BUILT_IN.into_iter().map(|(id, code)| (id, code.into())).collect();
        let (mut styles, mut starts, mut sheet, mut at) = (Self::default(), HashMap::new(), 0, 0);
        let is_biff8 = word(&stream, 4) == BIFF8;
        while let Some(body) = stream.get(at + 4..at + 4 + usize::from(word(&stream, at + 2))) {
            match word(&stream, at) {
                BOUND_SHEET => {
                    _ = starts.insert(usize::from(word(body, 0)) | usize::from(word(body, 2)) << 16, starts.len());
                }
                BOF => sheet = starts.get(&at).copied().unwrap_or(sheet),
                FORMAT => drop(codes.insert(word(body, 0), code(body, is_biff8))),
                XF => {
                    styles.formats.push(codes.get(&word(body, 2)).map(|code| Format::parse(code)).unwrap_or_default())
                }
                NUMBER | RK => styles.note(sheet, body, 0),
                MUL_RK => (0..body.len().saturating_sub(6) / 6).for_each(|nth| styles.note(sheet, body, nth)),
                FORMULA => styles.note_formula(sheet, body),
                _ => {}
            }
            at += 4 + body.len();
        }
        Ok(styles)
    }

    /// A cell's record begins with its row, column and style. In a run of numbers, each takes six bytes.
    fn note(&mut self, sheet: usize, body: &[u8], nth: usize) {
        let style = usize::from(word(body, 4 + 6 * nth));
        if self.formats.get(style).is_some_and(|format| *format != self.plain) {
            self.cells.insert((sheet, (word(body, 0).into(), u32::from(word(body, 2)) + nth as u32)), style);
        }
    }

    fn note_formula(&mut self, sheet: usize, body: &[u8]) {
        self.note(sheet, body, 0);
        if body.get(6) == Some(&3) && word(body, 12) == 0xffff {
            self.blank_formulas.insert((sheet, (word(body, 0).into(), word(body, 2).into())));
        } else {
            self.has_computed_formula = true;
        }
    }

    pub fn format(&self, sheet: usize, at: (u32, u32)) -> &Format {
        self.cells.get(&(sheet, at)).map_or(&self.plain, |&style| &self.formats[style])
    }

    /// A program that cannot work formulas out gives every one of them a blank result.
    pub fn is_uncomputed(&self, sheet: usize, at: (u32, u32)) -> bool {
        !self.has_computed_formula && self.blank_formulas.contains(&(sheet, at))
    }
}

/// The 16-bit number at this byte; 0 past the end.
fn word(bytes: &[u8], at: usize) -> u16 {
    bytes.get(at..at + 2).map_or(0, |pair| u16::from_le_bytes([pair[0], pair[1]]))
}

fn code(body: &[u8], is_biff8: bool) -> String {
    let text = body.get(if is_biff8 { 5 } else { 3 }..).unwrap_or_default();
    match is_biff8 && body.get(4).is_some_and(|flags| flags & 1 == 1) {
        true => encoding_rs::UTF_16LE.decode_without_bom_handling(text).0.into(),
        false => text.iter().copied().map(char::from).collect(),
    }
}
