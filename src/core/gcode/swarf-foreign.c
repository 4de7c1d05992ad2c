#include "core/gcode/swarf-foreign.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"

static const struct {
  char letter;
  double first, last;
  const char *advice;
} foreign_codes[] = {
  { 'G', 5, 5.3, N_ ("It draws a spline or a NURBS curve. Set the CAM program to write lines and arcs") },
  { 'G', 9, 9, N_ ("It stops at the end of one move. Write G61.1 before that move and G64 after it") },
  { 'G', 12, 13, N_ ("It mills a round pocket. Write the circle with G2 or G3") },
  { 'G', 17.1, 19.1, N_ ("It selects a plane of the axes U, V and W. Swarf has X, Y, Z, A, B and C") },
  { 'G', 32, 32, N_ ("It cuts a thread. Write G33, with the pitch as K") },
  { 'G', 54.1, 54.1, N_ ("It selects a further work system. Write G59 with a P from 7 to 255") },
  { 'G', 65, 67, N_ ("It belongs to Fanuc’s macros. Call a subroutine with M98, or with an O word") },
  { 'M', 19, 19, N_ ("It stops the spindle at an angle, which no device can. Write M5 and M0, and turn it by hand") },
  { 'M', 47, 47, N_ ("It runs the program again without end. Use M30, or a loop that counts") },
  { 'M', 99, 99, N_ ("It jumps to a line number, as Fanuc’s controls do. Use a condition or a loop") },
  { 'M', 0, 999, N_ ("Take it out, or give it a meaning with a SUB of that name in the profile’s macro file") },
};

gboolean swarf_refuse_code (SwarfWord code, const char *form, GError **error) {
  const char *advice = _ ("It belongs to another control. Choose a post for LinuxCNC, Eding CNC or Mach3");
  for (gsize i = G_N_ELEMENTS (foreign_codes); i-- > 0;)
    if (foreign_codes[i].letter == code.letter && code.value >= foreign_codes[i].first &&
        code.value <= foreign_codes[i].last)
      advice = _ (foreign_codes[i].advice);
  SwarfWordText name = swarf_word_to_text (code.letter, code.value);
  if (form != NULL)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("%s with %s is not supported. %s"), name.text, form, advice);
  return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("%s is not supported. %s"), name.text, advice);
}

gboolean swarf_refuse_words (const SwarfBlock *block, SwarfWords words, GError **error) {
  SwarfWords parallel = words & (SWARF_WORD ('U') | SWARF_WORD ('V') | SWARF_WORD ('W'));
  if (parallel != 0)
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("No code on this line uses the word %s. There are no axes U, V and W; for a step along X "
                          "or Z, use G91. For a foam cutter, give A that role in the settings"),
                       swarf_block_word_to_text (block, parallel).text);
  return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("No code on this line uses the word %s"),
                     swarf_block_word_to_text (block, words).text);
}
