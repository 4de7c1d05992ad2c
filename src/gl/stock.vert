// Places a SwarfMeshVertex.

layout (location = 0) in vec3 vertex_mm;
layout (location = 1) in vec4 vertex_face;

uniform mat4 to_clip;
uniform vec3 to_relief; // Scales X and Y to the texture, and Z to the blank's height.
uniform bool is_underside; // Of a box: its top pressed flat, which has the same holes.

out vec3 place;
out vec4 face; // The normal, or zeros if the relief has it; then 1 if cut.

void main () {
  vec3 place_mm = is_underside ? vec3 (vertex_mm.xy, 0.0) : vertex_mm;

  place = place_mm * to_relief;
  face = is_underside ? vec4 (0.0, 0.0, -1.0, 0.0) : vertex_face;
  gl_Position = to_clip * vec4 (place_mm, 1.0);
}
