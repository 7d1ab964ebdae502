//! What the words of a status say of a unit or an outage.

use super::words;

/// Each is a status's words, joined. RE and CN are the codes of the US Energy Information Administration.
const GONE: &str = "retired mothballed cancelled canceled withdrawn decommissioned dismissed rejected closed shutdown \
    demolished dismantled scrapped re cn shelved stillgelegt vorläufigstillgelegt annulé annulée retirada cancelada \
    coldstorage coldreserve laidup deactivated inactive superseded storniert kaltreserve deregistered";
const PRESENT: &str = "operating operational inoperation inservice active available existing commissioned online running \
    standby op sb inbetrieb actif enservice approved confirmed requested scheduled";
/// For an outage only: a unit that is merely planned is no capacity.
const PRESENT_OUTAGE: &str = "planned unplanned forced proposed submitted pending accepted inprogress ongoing underway \
    completed complete closed firm provisional tentative";

/// Whether a row of this status counts; `None` where the status is not known.
pub(in crate::input) fn counts(status: &str, is_of_outage: bool) -> Option<bool> {
    let status = plain(status);
    let is_in = |list: &str| list.split(' ').any(|known| known == status);
    if is_in(PRESENT) || is_of_outage && is_in(PRESENT_OUTAGE) { Some(true) } else { is_in(GONE).then_some(false) }
}

/// The words of a status, without a code in brackets, a year, an emphasis or a remark after it:
/// "(RE) Permanently retired 2019" and "Retired - sold" are both "retired".
fn plain(status: &str) -> String {
    let outside = status.split(['(', ')']).step_by(2).collect::<Vec<_>>().join(" ");
    let head = [" - ", " – ", ":", "/"].iter().fold(&*outside, |text, mark| text.split(mark).next().unwrap_or(text));
    let is_idle = |word: &String| word.parse::<u32>().is_ok() || ["permanently", "endgültig"].contains(&word.as_str());
    words(head).into_iter().filter(|word| !is_idle(word)).collect()
}
