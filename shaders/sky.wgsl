// The sky: a gradient that fills the view, behind everything else.

#import barchan::lighting::HAZE

const ZENITH = vec3(0.30, 0.45, 0.68);
const BELOW_HORIZON = vec3(0.50, 0.39, 0.30);

struct Fragment {
    @builtin(position) clip: vec4<f32>,
    // The share of the way down the view.
    @location(0) down: f32,
}

@vertex
fn vertex(@location(0) position: vec3<f32>) -> Fragment {
    // A depth of 0 is the farthest.
    return Fragment(vec4(2.0 * position.x - 1.0, 1.0 - 2.0 * position.y, 0.0, 1.0), position.y);
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let above = mix(ZENITH, HAZE, smoothstep(0.0, 0.42, in.down));
    return vec4(mix(above, BELOW_HORIZON, smoothstep(0.4, 1.1, in.down)), 1.0);
}
