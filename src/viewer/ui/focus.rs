//! The keyboard's focus: where it goes, and what the arrow keys do there.

use bevy_egui::egui::{self, Context, Id, Key, Response};

/// Keys into egui's own memory.
const USES_KEYBOARD: &str = "uses keyboard";
const CLAIMED_IN_PASS: &str = "keyboard claimed in pass";

/// Notes whether the user is going from control to control by keyboard or by pointer.
pub(in crate::viewer) fn track(context: &Context) {
    let (is_by_key, is_by_pointer) = context
        .input(|input| (input.key_pressed(Key::Tab) || input.key_pressed(Key::Enter), input.pointer.any_pressed()));
    if is_by_key || is_by_pointer {
        context.data_mut(|data| data.insert_temp(Id::new(USES_KEYBOARD), is_by_key));
    }
}

/// Keeps keys from the shortcuts and the tools in the next pass. A modal window calls it for as long as it is open.
pub(in crate::viewer) fn claim_keyboard(context: &Context) {
    let pass = context.cumulative_pass_nr();
    context.data_mut(|data| data.insert_temp(Id::new(CLAIMED_IN_PASS), pass));
}

/// Whether keys belong to a sheet, a menu, or a number that is being typed.
pub(in crate::viewer) fn is_keyboard_taken(context: &Context) -> bool {
    let claimed_in = context.data(|data| data.get_temp::<u64>(Id::new(CLAIMED_IN_PASS)));
    claimed_in.is_some_and(|pass| pass + 1 >= context.cumulative_pass_nr())
        || context.text_edit_focused()
        || egui::Popup::is_any_open(context)
}

/// Gives a keyboard user's focus to a control that has just appeared, unless something has it.
pub(in crate::viewer) fn offer_focus(response: &Response) {
    let (context, pass) = (&response.ctx, response.ctx.cumulative_pass_nr());
    let is_wanted = context.data_mut(|data| {
        // The control that had the focus holds it for a pass after it has gone.
        let (first_seen, last_seen) = data.get_temp_mut_or(response.id.with("seen"), (pass, pass));
        *first_seen = if *last_seen + 1 < pass { pass } else { *first_seen };
        *last_seen = pass;
        pass - *first_seen < 3 && data.get_temp(Id::new(USES_KEYBOARD)) == Some(true)
    });
    if is_wanted && context.memory(|memory| memory.focused().is_none()) {
        response.request_focus();
    }
    reveal(response);
}

/// Scrolls to a control that the keyboard has just reached.
pub(in crate::viewer) fn reveal(response: &Response) {
    if response.gained_focus() {
        response.scroll_to_me(None);
    }
}

/// Presses of the arrow keys, as steps right and down, while `response` has the focus.
pub(in crate::viewer) fn arrow_presses(response: &Response) -> egui::Vec2 {
    if !response.has_focus() {
        return egui::Vec2::ZERO;
    }
    let keeps_arrows = egui::EventFilter { horizontal_arrows: true, vertical_arrows: true, ..Default::default() };
    response.ctx.memory_mut(|memory| memory.set_focus_lock_filter(response.id, keeps_arrows));
    let presses = |key| response.ctx.input(|input| input.num_presses(key)) as f32;
    egui::vec2(presses(Key::ArrowRight) - presses(Key::ArrowLeft), presses(Key::ArrowDown) - presses(Key::ArrowUp))
}
