// Passes on the corners that the painter has laid out on the screen. GL's own lines will not do: they are jagged, and
// need not be wider than a pixel. Nor will instances: software GL sets up each as if it were a whole draw.

layout (location = 0) in vec4 corner_px; // On the screen; and along the segment from its start, and across it.
layout (location = 1) in vec4 corner_shape;
layout (location = 2) in vec4 corner_colour;
layout (location = 3) in float corner_depth;

uniform vec2 half_size_px;
uniform float opacity;

out vec2 place_px;
out vec4 colour;
flat out vec4 shape; // The start radius, the end radius, the dash period and the length, in pixels.

void main () {
  place_px = corner_px.zw;
  colour = vec4 (corner_colour.rgb, corner_colour.a * opacity);
  shape = corner_shape;
  gl_Position = vec4 (corner_px.x / half_size_px.x - 1.0, 1.0 - corner_px.y / half_size_px.y, corner_depth, 1.0);
}
