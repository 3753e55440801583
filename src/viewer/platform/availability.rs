//! Finds out whether a window can open, since Bevy panics where one cannot.

use std::panic;

use crate::panic::Panic;

const USES_X11: bool = cfg!(all(unix, not(target_os = "macos")));

/// Each message says what is missing and what supplies it.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Unavailable {
    #[error(
        "there is no display (DISPLAY is not set). A desktop with X11 or XWayland supplies one, as do `ssh -X` and \
         `xvfb-run`"
    )]
    NoDisplay,
    #[error("the display `{0}` does not answer. A desktop with X11 or XWayland supplies one, as does `xvfb-run`")]
    DeadDisplay(String),
    #[error(
        "there is no graphics adapter. A Vulkan, Metal or DirectX 12 driver supplies one; on Debian and Ubuntu, \
         `apt install mesa-vulkan-drivers libvulkan1` does, even without a graphics card"
    )]
    NoAdapter,
    #[error(
        "a library that the window needs is missing. On Debian and Ubuntu, \
         `apt install libxkbcommon-x11-0 libxcursor1 libxi6 libxrandr2` supplies it"
    )]
    NoLibrary,
    #[error("the display cannot be opened ({0})")]
    Other(Panic),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Adapter {
    GraphicsCard,
    Processor,
}

pub(super) fn find_adapter() -> Result<Adapter, Unavailable> {
    if USES_X11 && std::env::var_os("DISPLAY").is_none_or(|display| display.is_empty()) {
        return Err(Unavailable::NoDisplay);
    }
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let options =
        wgpu::RequestAdapterOptions { power_preference: wgpu::PowerPreference::HighPerformance, ..Default::default() };
    match bevy::tasks::block_on(instance.request_adapter(&options)) {
        Ok(adapter) if adapter.get_info().device_type == wgpu::DeviceType::Cpu => Ok(Adapter::Processor),
        Ok(_) => Ok(Adapter::GraphicsCard),
        Err(_) => Err(Unavailable::NoAdapter),
    }
}

/// Runs `connect`, which connects to the display, and turns its panic into an error.
pub(super) fn catch_display_error<T>(connect: impl FnOnce() -> T) -> Result<T, Unavailable> {
    let usual_hook = panic::take_hook();
    panic::set_hook(Box::new(|_| ()));
    let result = Panic::catch(connect);
    panic::set_hook(usual_hook);
    result.map_err(|panic| match USES_X11 {
        false => Unavailable::Other(panic),
        true if panic.to_string().contains(".so") => Unavailable::NoLibrary,
        true => Unavailable::DeadDisplay(std::env::var("DISPLAY").unwrap_or_default()),
    })
}
