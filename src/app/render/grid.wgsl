// A dot at each point of the grid, and a shade where coordinates would be negative.

#import bevy_sprite::mesh2d_vertex_output::VertexOutput

struct Grid {
    paper: vec4<f32>,
    dots: vec4<f32>,
    beyond: vec4<f32>,
    spacing: f32,
    dot_size: f32,
}

@group(#{MATERIAL_BIND_GROUP}) @binding(0) var<uniform> grid: Grid;

@fragment
fn fragment(in: VertexOutput) -> @location(0) vec4<f32> {
    let place = vec2(in.world_position.x, -in.world_position.y);
    let pixels = (place - round(place / grid.spacing) * grid.spacing) / fwidth(place);
    // Half open, so that every dot covers as many pixels.
    let is_dot = all(pixels >= vec2(-0.5 * grid.dot_size)) && all(pixels < vec2(0.5 * grid.dot_size));
    return select(select(grid.paper, grid.dots, is_dot), grid.beyond, any(place < vec2(0.0)));
}
