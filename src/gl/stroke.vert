// Widens one segment into a rectangle on the screen, which stroke.frag trims to a smooth, round-ended stroke.
// GL's own lines will not do: they are jagged, and need not be wider than a pixel.

layout (location = 0) in vec3 start_mm;
layout (location = 1) in vec3 end_mm;
layout (location = 2) in uint flags; // The last word of a SwarfVertex.

uniform mat4 to_clip;
uniform vec2 half_size_px;
// A pen for feeds and one for rapids. A shape is the start radius, the end radius and the dash period in pixels,
// and then 1 to snap to the pixel grid.
uniform vec4 colours[2];
uniform vec4 shapes[2];
// Feeds darken with depth, so that passes which merge still show the shape of the part.
uniform vec2 shade; // The Z at which it starts, and its share for each mm below that.

out vec2 place_px; // Along the segment from its start, and across it.
flat out vec4 colour;
flat out vec4 shape; // As above, but ending in the segment's length.

vec2 to_pixels (vec3 point_mm, float snap) {
  vec2 point_px = ((to_clip * vec4 (point_mm, 1.0)).xy + 1.0) * half_size_px;
  return mix (point_px, floor (point_px) + 0.5, snap);
}

void main () {
  int pen = int (flags & 1u);
  vec2 start_px = to_pixels (start_mm, shapes[pen].w);
  vec2 end_px = to_pixels (end_mm, shapes[pen].w);
  float length_px = distance (start_px, end_px);
  vec2 along = length_px > 0.001 ? (end_px - start_px) / length_px : vec2 (1.0, 0.0);
  float reach_px = max (shapes[pen].x, shapes[pen].y) + 0.5;

  place_px = vec2 (gl_VertexID < 2 ? -reach_px : length_px + reach_px, gl_VertexID % 2 == 0 ? -reach_px : reach_px);
  colour = colours[pen];
  if (pen == 0)
    colour.rgb *= 1.0 - max ((shade.x - end_mm.z) * shade.y, 0.0);
  shape = vec4 (shapes[pen].xyz, length_px);

  vec2 corner_px = start_px + along * place_px.x + vec2 (-along.y, along.x) * place_px.y;
  gl_Position = vec4 (corner_px / half_size_px - 1.0, 0.0, 1.0);
}
