#include "core/path/swarf-question.h"

#include <string.h>

SwarfQuestion *swarf_question_new (SwarfQuestionKind kind) {
  SwarfQuestion *self = g_atomic_rc_box_new0 (SwarfQuestion);
  self->kind = kind;
  return self;
}

SwarfQuestion *swarf_question_ref (SwarfQuestion *self) {
  return g_atomic_rc_box_acquire (self);
}

static void clear_question (gpointer data) {
  SwarfQuestion *self = data;
  g_free (self->text);
  g_strfreev (self->words);
}

void swarf_question_unref (SwarfQuestion *self) {
  g_atomic_rc_box_release_full (self, clear_question);
}

guint swarf_question_count_words (const SwarfQuestion *self) {
  return self->words != NULL ? g_strv_length (self->words) : 0;
}

void swarf_question_guess (const SwarfQuestion *self, SwarfAnswer *answer) {
  memcpy (answer->values, self->values, sizeof self->values);
  if (self->kind == SWARF_QUESTION_SIGNAL)
    answer->values[0] = self->wait == SWARF_WAIT_RISE || self->wait == SWARF_WAIT_HIGH;
}
