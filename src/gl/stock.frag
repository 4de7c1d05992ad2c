// Lights the stock. The lamps go round with the viewer: a low one from the upper left brings out a relief.

in vec3 place;
in vec4 face;

uniform sampler2D relief; // SwarfReliefTexel.
uniform vec3 key_lamp, fill_lamp, glint; // Directions; a face that looks along the last mirrors the key lamp.
uniform vec3 uncut_colour, cut_colour;
uniform float depth_shade; // The share of its brightness that a cut at the very bottom loses.

out vec4 pixel;

const float AMBIENT = 0.26, KEY = 0.68, FILL = 0.24, GLINT = 0.14, SHELTER = 0.45;

void main () {
  vec4 texel = texture (relief, place.xy);
  vec2 tilt = (texel.xy * 255.0 - 128.0) / 127.0;
  bool has_normal = dot (face.xyz, face.xyz) > 1e-4;
  vec3 normal = normalize (has_normal ? face.xyz : vec3 (tilt, sqrt (max (1.0 - dot (tilt, tilt), 1e-4))));
  float cut = has_normal ? face.w : texel.w;

  float light = AMBIENT + KEY * max (dot (normal, key_lamp), 0.0) + FILL * max (dot (normal, fill_lamp), 0.0);
  light *= 1.0 - (has_normal ? 0.0 : SHELTER * texel.z);
  light *= 1.0 - cut * depth_shade * (1.0 - place.z);

  float shine = max (dot (normal, glint), 0.0);
  for (int i = 0; i < 5; i++)
    shine *= shine;
  pixel = vec4 (mix (uncut_colour, cut_colour, cut) * light + GLINT * shine, 1.0);
}
