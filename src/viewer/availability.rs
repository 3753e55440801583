//! Finds out whether a window can open, since Bevy panics where one cannot.

use std::panic::{self, AssertUnwindSafe};

const USES_X11: bool = cfg!(all(unix, not(target_os = "macos")));

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Adapter {
    GraphicsCard,
    Processor,
}

/// The error says what is missing and what supplies it.
pub(super) fn check() -> Result<Adapter, String> {
    if USES_X11 && std::env::var_os("DISPLAY").is_none_or(|display| display.is_empty()) {
        return Err("there is no display (DISPLAY is not set). A desktop with X11 or XWayland supplies one, \
                    as do `ssh -X` and `xvfb-run`"
            .into());
    }
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let options =
        wgpu::RequestAdapterOptions { power_preference: wgpu::PowerPreference::HighPerformance, ..Default::default() };
    match bevy::tasks::block_on(instance.request_adapter(&options)) {
        Ok(adapter) if adapter.get_info().device_type == wgpu::DeviceType::Cpu => Ok(Adapter::Processor),
        Ok(_) => Ok(Adapter::GraphicsCard),
        Err(_) => {
            Err("there is no graphics adapter. A Vulkan, Metal or DirectX 12 driver supplies one; on Debian and \
                       Ubuntu, `apt install mesa-vulkan-drivers libvulkan1` does, even without a graphics card"
                .into())
        }
    }
}

/// Runs `connect`, which joins the display, and turns its panic into a message.
pub(super) fn connecting<T>(connect: impl FnOnce() -> T) -> Result<T, String> {
    let usual_hook = panic::take_hook();
    panic::set_hook(Box::new(|_| ()));
    let outcome = panic::catch_unwind(AssertUnwindSafe(connect));
    panic::set_hook(usual_hook);
    outcome.map_err(|panic| {
        let cause = panic.downcast_ref::<String>().map_or("", String::as_str);
        if !USES_X11 {
            format!("the display cannot be opened ({cause})")
        } else if cause.contains(".so") {
            "a library that the window needs is missing. On Debian and Ubuntu, \
             `apt install libxkbcommon-x11-0 libxcursor1 libxi6 libxrandr2` supplies it"
                .into()
        } else {
            let display = std::env::var("DISPLAY").unwrap_or_default();
            format!("the display `{display}` does not answer. A desktop with X11 or XWayland supplies one, as does `xvfb-run`")
        }
    })
}
