#include "core/gcode/swarf-block.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-error.h"
#include "core/base/swarf-number.h"

/* RS274/NGC takes a value this near to a whole number as that number. */
#define WHOLE_NUMBER_SLACK 0.0001

void swarf_block_init (SwarfBlock *self) {
  *self = (SwarfBlock){
    .assignments = g_array_new (FALSE, FALSE, sizeof (SwarfAssignment)),
    .remarks = g_array_new (FALSE, FALSE, sizeof (SwarfRemark)),
  };
}

void swarf_block_clear (SwarfBlock *self) {
  g_clear_pointer (&self->assignments, g_array_unref);
  g_clear_pointer (&self->remarks, g_array_unref);
}

void swarf_block_reset (SwarfBlock *self) {
  self->is_percent = FALSE;
  self->words = 0;
  self->n_code_words = 0;
  self->comment.length = 0;
  self->keyword = NULL;
  if (self->assignments->len > 0)
    g_array_set_size (self->assignments, 0);
  if (self->remarks->len > 0)
    g_array_set_size (self->remarks, 0);
}

gboolean swarf_value_to_whole (double value, guint min, guint max, guint *whole) {
  double nearest = rint (value);
  if (!(fabs (value - nearest) <= WHOLE_NUMBER_SLACK && nearest >= min && nearest <= max))
    return FALSE;
  *whole = (guint)nearest;
  return TRUE;
}

gboolean swarf_block_get_whole (const SwarfBlock *self, char letter, guint min, guint max, guint *value,
                                GError **error) {
  if (!swarf_block_has (self, letter))
    return TRUE;
  double number = swarf_block_get (self, letter);
  return swarf_value_to_whole (number, min, max, value) ||
         swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("%s must be a whole number from %u to %u"),
                     swarf_word_to_text (letter, number).text, min, max);
}

gboolean swarf_block_get_unsigned (const SwarfBlock *self, char letter, double *value, GError **error) {
  if (!swarf_block_has (self, letter))
    return TRUE;
  double number = swarf_block_get (self, letter);
  if (number < 0.0)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("%s must not be negative"),
                       swarf_word_to_text (letter, number).text);
  *value = number;
  return TRUE;
}

SwarfWordText swarf_word_to_text (char letter, double value) {
  SwarfWordText result = { { letter } };
  g_strlcpy (result.text + 1, swarf_number_short (value, 6).text, sizeof result.text - 1);
  return result;
}

SwarfWordText swarf_block_word_to_text (const SwarfBlock *self, SwarfWords words) {
  char letter = swarf_words_get_first (words);
  return swarf_word_to_text (letter, swarf_block_get (self, letter));
}
