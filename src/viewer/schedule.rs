//! The order of a frame. Other files only put systems into these sets, and order them within one.
//!
//! 1. `PreUpdate`: [`FrameSet::ReceiveEvents`].
//! 2. `FixedUpdate`: `clock::advance_simulation` asks for the steps that are due.
//! 3. `Update`: the [`FrameSet`]s from `SpawnFields` to `UpdateScene`.
//! 4. `PostUpdate`: Bevy works out its cameras' matrices, and then egui's pass runs each [`UiSet`].
//! 5. `Last`: [`FrameSet::SendCommands`], then [`FrameSet::Finish`].

use bevy::asset::AssetEventSystems;
use bevy::camera::CameraUpdateSystems;
use bevy::ecs::schedule::SingleThreadedExecutor;
use bevy::prelude::*;
use bevy::window::ExitSystems;
use bevy_egui::{EguiPostUpdateSet, EguiPrimaryContextPass};

#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum FrameSet {
    /// Takes the session's latest snapshot and its other events.
    ReceiveEvents,
    /// Gives each field of the snapshot an entity.
    SpawnFields,
    /// Settles the quality and the sun, and so how the fields are to be prepared.
    Choose,
    /// Starts and collects the jobs that smooth and measure each field.
    Derive,
    /// Moves the cameras, and hands new surfaces to the graphics card.
    UpdateScene,
    /// Passes this frame's commands to the session.
    SendCommands,
    /// Saves what is due, and decides when the next frame is. It knows whether the window is closing.
    Finish,
}

/// A panel takes its room from what earlier sets have left, and is painted over them.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum UiSet {
    /// Makes the `RootUi` of this pass.
    Begin,
    Shortcuts,
    TopBar,
    SidePanel,
    ToolBar,
    Lesson,
    /// The measurements, the profile or the cross-section, under the scene.
    Plots,
    ToolOptions,
    /// Gives the room that is left to the fields, as `SceneArea`. The sets from here to `Cards` need one.
    Scene,
    /// The outline of the lattice, and crest lines.
    Decorations,
    /// Finds the ground under the pointer.
    Cursor,
    Tools,
    /// What the tools and lessons draw on the desert.
    Marks,
    Cards,
    /// Modal windows.
    Sheets,
    End,
}

pub(super) fn plugin(app: &mut App) {
    use FrameSet::*;
    use UiSet::*;

    app.configure_sets(PreUpdate, ReceiveEvents);
    app.configure_sets(Update, (SpawnFields, Choose, Derive, UpdateScene).chain());
    app.configure_sets(
        PostUpdate,
        (
            // Marks on the desert are projected by the cameras that draw this frame.
            EguiPostUpdateSet::EndPass.after(CameraUpdateSystems).after(TransformSystems::Propagate),
            // Otherwise a new glyph or picture may reach the graphics card a frame after it is needed.
            EguiPostUpdateSet::PostProcessOutput.before(AssetEventSystems),
        ),
    );
    let panels = (TopBar, SidePanel, ToolBar, Lesson, Plots, ToolOptions).chain();
    let scene = (Scene, Decorations, Cursor, Tools, Marks, Cards).chain();
    app.configure_sets(EguiPrimaryContextPass, (Begin, Shortcuts, panels, scene, Sheets, End).chain());
    app.configure_sets(Last, (SendCommands, Finish.after(ExitSystems)).chain());

    // egui has one lock for everything, so more threads would only wait for it.
    app.edit_schedule(EguiPrimaryContextPass, |schedule| _ = schedule.set_executor(SingleThreadedExecutor::new()));
}
