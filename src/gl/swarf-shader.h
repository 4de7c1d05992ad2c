/* swarf-shader.h: builds programs from the shaders in the resources, for either kind of GL. */
#pragma once

#include <epoxy/gl.h>
#include <gio/gio.h>

/* Compiles NAME.vert and NAME.frag into the program and links it. Fails with a G_IO_ERROR. */
gboolean swarf_shader_build (GLuint program, const char *name, GError **error);
