// Copies a layer of the picture's size, pixel for pixel, but for the lines that were drawn beside the stock.

uniform sampler2D layer;

out vec4 pixel;

void main () {
  pixel = texelFetch (layer, ivec2 (gl_FragCoord.xy), 0);
  if (pixel.a == 0.0)
    pixel = vec4 (0.0);
}
