// Covers a pixel by as much of it as lies within the stroke's radius of the segment.

in vec2 place_px;
in vec4 colour;
flat in vec4 shape;

out vec4 pixel;

const float DASH_SHARE = 0.55;

void main () {
  float period_px = shape.z;
  float length_px = shape.w;
  float nearest_px = clamp (place_px.x, 0.0, length_px);
  float radius_px = length_px > 0.001 ? mix (shape.x, shape.y, nearest_px / length_px) : max (shape.x, shape.y);
  float cover = clamp (radius_px + 0.5 - distance (place_px, vec2 (nearest_px, 0.0)), 0.0, 1.0);

  if (period_px > 0.0)
    cover *= clamp (DASH_SHARE * period_px + 0.5 - mod (nearest_px, period_px), 0.0, 1.0);
  pixel = vec4 (colour.rgb, colour.a * cover);
}
