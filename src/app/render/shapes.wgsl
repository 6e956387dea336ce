// Draws one tile's shapes. Lines are widened here, in pixels, so one mesh is sharp at every zoom.
// mesh.rs writes the vertices and values.rs the buffer.

#import bevy_sprite::{mesh2d_functions, mesh2d_view_bindings::view}

struct Constants {
    tile_size: f32,
    texels_per_em: f32,
    spread: f32,
    dash: f32,
    dash_period: f32,
    pulse_swell: f32,
}

@group(#{MATERIAL_BIND_GROUP}) @binding(0) var<uniform> constants: Constants;
@group(#{MATERIAL_BIND_GROUP}) @binding(1) var<storage, read> values: array<u32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(2) var atlas: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(3) var atlas_sampler: sampler;

const KIND = 3u;
const FILL = 0u;
const LINE = 1u;
const ARROW = 2u;
const LETTER = 3u;
const AT_END = 4u;
const ON_LEFT = 8u;
const SNAPPED = 16u;
const LIVE = 32u;
const FINE = 64u;

// A look is a colour with these flags above it.
const HIDDEN = 0x1000000u;
const DASHED = 0x2000000u;
const BOLD = 0x4000000u;
const GLOWS = 0x8000000u;
const TRAVELS = 0x10000000u;
const PULSES = 0x20000000u;

// The first words of the buffer.
const TIME = 0u;
const PULSE_COLOUR = 1u;

struct Vertex {
    @builtin(instance_index) instance: u32,
    // A place in the design. z is its distance along the wire from the signal's source.
    @location(0) position: vec3<f32>,
    // Lines and arrows: the other end and the width. Letters: the texel and the text size.
    @location(1) extent: vec3<f32>,
    // The flags, then the look or, if live, its place in the tile's part of the buffer.
    @location(2) style: vec2<u32>,
}

struct Fragment {
    @builtin(position) position: vec4<f32>,
    // Lines and arrows: pixels along and across. Letters: the texel.
    @location(0) local: vec2<f32>,
    // Lines and arrows: length, half width, dash phase and zoom. Letters: x is texels to a pixel.
    @location(1) @interpolate(flat) measures: vec4<f32>,
    @location(2) @interpolate(flat) colour: vec4<f32>,
    @location(3) @interpolate(flat) tile: vec4<f32>,
    @location(4) @interpolate(flat) flags: u32,
    // Lines that a value is on its way through: pixels along to the pulse's head, and the length of its tail.
    @location(5) @interpolate(flat) pulse: vec2<f32>,
    // Their look, their look before, and the pulse's colour.
    @location(6) @interpolate(flat) looks: vec3<u32>,
}

// Snapping to pixel centres makes all wires of one width look alike.
fn pixel_from_design(design: vec2<f32>, snapped: bool) -> vec2<f32> {
    let clip = view.clip_from_world * vec4(design.x, -design.y, 0.0, 1.0);
    let pixel = (clip.xy * vec2(0.5, -0.5) + 0.5) * view.viewport.zw;
    return select(pixel, floor(pixel) + 0.5, snapped);
}

fn linear_colour(look: u32) -> vec3<f32> {
    let srgb = unpack4x8unorm(look).rgb;
    return select(pow((srgb + 0.055) / 1.055, vec3(2.4)), srgb / 12.92, srgb < vec3(0.04045));
}

fn blend(first: u32, second: u32, part: f32) -> u32 {
    return pack4x8unorm(vec4(mix(unpack4x8unorm(first).rgb, unpack4x8unorm(second).rgb, part), 0.0));
}

// From 1 at a pulse's head to 0 at the end of its tail.
fn heat(behind_head: f32, tail: f32) -> f32 {
    return saturate(1.0 - behind_head / tail);
}

// How many pixels a pulse's head adds to each side of its wire. It can be seen from afar too.
fn swell(zoom: f32) -> f32 {
    return 0.5 * constants.pulse_swell * max(zoom, 0.7);
}

fn heated(look: u32, pulse_colour: u32, warmth: f32) -> u32 {
    return blend(look, pulse_colour, select(0.0, min(2.0 * warmth, 1.0), (look & PULSES) != 0u));
}

@vertex
fn vertex(in: Vertex) -> Fragment {
    let flags = in.style.x;
    let kind = flags & KIND;
    let snapped = (flags & SNAPPED) != 0u;
    let zoom = view.clip_from_world[0][0] * view.viewport.z * 0.5;
    var look = in.style.y;
    var texel = in.extent.xy;
    var out: Fragment;
    var is_travelled = false;
    if (flags & LIVE) != 0u {
        let slot = mesh2d_functions::get_tag(in.instance) + in.style.y;
        look = values[slot];
        let before = values[slot + 1u];
        let progress = bitcast<f32>(values[TIME]) - bitcast<f32>(values[slot + 2u]);
        let detail = values[slot + 3u];
        if kind == LETTER {
            texel += vec2(f32(detail & 0xFFFFu), f32(detail >> 16u));
        }
        if (look & TRAVELS) == 0u {
            if progress < 0.0 {
                look = before;
            } else if (look & GLOWS) != 0u {
                look = blend(detail, look, min(progress, 1.0)) | (look & ~0xFFFFFFu);
            }
        } else if progress < 1.0 {
            let reached = progress * bitcast<f32>(detail) - in.position.z;
            let tail = f32(before >> 24u);
            if progress <= 0.0 || reached < 0.0 {
                look = (before & 0xFFFFFFu) | (look & BOLD);
            } else if kind == ARROW || all(in.position.xy == in.extent.xy) {
                look = heated(look, values[PULSE_COLOUR], heat(reached, tail)) | (look & BOLD);
            } else {
                is_travelled = true;
                out.pulse = vec2(reached, tail) * zoom;
                out.looks = vec3(look, before, values[PULSE_COLOUR]);
            }
        }
    }

    var pixel = pixel_from_design(in.position.xy, snapped);
    var opacity = 1.0;
    if kind == LETTER {
        let pixels_per_em = in.extent.z * zoom;
        out.local = texel;
        out.measures.x = constants.texels_per_em / pixels_per_em;
        opacity = smoothstep(2.0, 5.0, pixels_per_em);
    } else if kind != FILL {
        let offset = pixel_from_design(in.extent.xy, snapped) - pixel;
        let span = length(offset);
        let along = select(vec2(1.0, 0.0), offset / span, span > 0.0);
        let width = in.extent.z * zoom + select(0.0, max(1.5, 0.6 * zoom), (look & BOLD) != 0u);
        // A line thinner than a pixel grows paler instead.
        opacity = sqrt(min(width, 1.0));
        let half_width = max(width, 1.0) * 0.5;
        let reach = half_width + 1.0 + select(0.0, swell(zoom), is_travelled);
        out.local = vec2(
            select(-reach, span + reach, (flags & AT_END) != 0u),
            select(-reach, reach, (flags & ON_LEFT) != 0u),
        );
        out.measures = vec4(span, half_width, in.position.z % constants.dash_period, zoom);
        pixel += along * out.local.x + vec2(-along.y, along.x) * out.local.y;
    }

    opacity *= select(1.0, smoothstep(1.5, 2.2, zoom), (flags & FINE) != 0u);

    let corner = mesh2d_functions::get_world_from_local(in.instance)[3].xy * vec2(1.0, -1.0);
    out.tile = vec4(pixel_from_design(corner, true), pixel_from_design(corner + constants.tile_size, true)) - 0.5;
    out.colour = vec4(linear_colour(look), opacity);
    out.flags = kind | (look & DASHED) | select(0u, TRAVELS, is_travelled);
    let clip = (pixel / view.viewport.zw - 0.5) * vec2(2.0, -2.0);
    out.position = select(vec4(clip, 0.5, 1.0), vec4(2.0, 2.0, 0.5, 1.0), (look & HIDDEN) != 0u || opacity == 0.0);
    return out;
}

fn line_coverage(in: Fragment) -> f32 {
    let span = in.measures.x;
    let beyond = in.local.x - clamp(in.local.x, 0.0, span);
    var inwards = in.measures.y - length(vec2(beyond, in.local.y));
    if (in.flags & DASHED) != 0u && span > 0.0 {
        let zoom = in.measures.w;
        let periods = (in.measures.z + in.local.x / zoom - constants.dash * 0.5) / constants.dash_period;
        inwards = min(inwards, (constants.dash * 0.5 - abs(periods - round(periods)) * constants.dash_period) * zoom);
    }
    return saturate(inwards + 0.5);
}

// The colour and the coverage of a line that is pale ahead of a value, and swells round it.
fn travelled_line(in: Fragment) -> vec4<f32> {
    let head = in.pulse.x;
    let nearest = clamp(in.local.x, 0.0, min(in.measures.x, head));
    let warmth = select(0.0, heat(head - nearest, in.pulse.y), (in.looks.x & PULSES) != 0u);
    let radius = in.measures.y + swell(in.measures.w) * warmth * warmth;
    let round_head = saturate(radius - length(vec2(in.local.x - nearest, in.local.y)) + 0.5);
    let arrived = linear_colour(heated(in.looks.x, in.looks.z, warmth));
    if in.local.x <= head {
        return vec4(arrived, select(line_coverage(in), round_head, warmth > 0.0));
    }
    var ahead = in;
    ahead.flags = LINE;
    let coverage = max(line_coverage(ahead), round_head);
    return vec4(mix(linear_colour(in.looks.y), arrived, round_head / max(coverage, 0.001)), coverage);
}

fn arrow_coverage(in: Fragment) -> f32 {
    let slope = in.measures.y / max(in.measures.x, 1.0);
    let inside_flank = (in.measures.y - slope * in.local.x - abs(in.local.y)) * inverseSqrt(1.0 + slope * slope);
    return saturate(min(inside_flank, in.local.x) + 0.5);
}

// Four samples a pixel keep the thin strokes of small text even.
fn letter_coverage(in: Fragment) -> f32 {
    let texels_per_pixel = in.measures.x;
    let scale = 1.0 / vec2<f32>(textureDimensions(atlas));
    let tap = vec2(0.125, 0.375) * min(texels_per_pixel, constants.spread * 2.0);
    let fields = vec4(
        textureSampleLevel(atlas, atlas_sampler, (in.local + tap) * scale, 0.0).r,
        textureSampleLevel(atlas, atlas_sampler, (in.local - tap) * scale, 0.0).r,
        textureSampleLevel(atlas, atlas_sampler, (in.local + vec2(tap.y, -tap.x)) * scale, 0.0).r,
        textureSampleLevel(atlas, atlas_sampler, (in.local - vec2(tap.y, -tap.x)) * scale, 0.0).r,
    );
    let sharpness = max(4.0 * constants.spread / texels_per_pixel, 1.0);
    return dot(saturate((fields - 0.5) * sharpness + 0.5), vec4(0.25));
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    // A shape that crosses a border is in both tiles, and each draws its own side.
    if any(in.position.xy < in.tile.xy) || any(in.position.xy >= in.tile.zw) {
        discard;
    }
    var coverage = 1.0;
    switch in.flags & KIND {
        case LINE: { coverage = line_coverage(in); }
        case ARROW: { coverage = arrow_coverage(in); }
        case LETTER: { coverage = letter_coverage(in); }
        default: {}
    }
    var colour = in.colour.rgb;
    if (in.flags & TRAVELS) != 0u {
        let travelled = travelled_line(in);
        colour = travelled.rgb;
        coverage = travelled.a;
    }
    // Blending is in linear light, which would thin dark strokes and fatten light ones.
    let alpha = coverage * in.colour.a;
    let lightness = dot(colour, vec3(0.3, 0.6, 0.1));
    return vec4(colour, mix(alpha * (2.0 - alpha), alpha * alpha, lightness));
}
