#include "core/gcode/swarf-code.h"

/* Codes are numbered below 200. */
#define N_TENTHS 2000

static const SwarfCode *const families[] = {
  swarf_arc_codes,    swarf_call_codes,    swarf_compensation_codes, swarf_cycle_codes,      swarf_feed_codes,
  swarf_log_codes,    swarf_mode_codes,    swarf_motion_codes,       swarf_offset_codes,     swarf_polar_codes,
  swarf_probe_codes,  swarf_program_codes, swarf_signal_codes,       swarf_saved_mode_codes, swarf_spindle_codes,
  swarf_thread_codes, swarf_tool_codes,    swarf_transform_codes,    swarf_rotary_codes,
};

typedef struct {
  const SwarfCode *g_codes[N_TENTHS];
  const SwarfCode *m_codes[N_TENTHS];
  const SwarfCode *letters[SWARF_N_LETTERS];
} Index;

static const SwarfCode **get_entry (Index *index, char letter, int tenths) {
  if (letter == 'G')
    return &index->g_codes[tenths];
  return letter == 'M' ? &index->m_codes[tenths] : &index->letters[SWARF_WORD_INDEX (letter)];
}

static void fill_index (Index *index) {
  for (gsize i = 0; i < G_N_ELEMENTS (families); i++)
    for (const SwarfCode *code = families[i]; code->letter != '\0'; code++) {
      g_assert (code->tenths < N_TENTHS);
      const SwarfCode **entry = get_entry (index, code->letter, code->tenths);
      g_assert (*entry == NULL);
      *entry = code;
    }
}

const SwarfCode *swarf_code_find (char letter, int tenths) {
  static Index index;
  static gsize is_filled;
  if (g_once_init_enter (&is_filled)) {
    fill_index (&index);
    g_once_init_leave (&is_filled, TRUE);
  }
  return tenths >= 0 && tenths < N_TENTHS ? *get_entry (&index, letter, tenths) : NULL;
}

SwarfWordText swarf_code_to_text (const SwarfCode *self) {
  return swarf_word_to_text (self->letter, self->tenths / 10.0);
}
