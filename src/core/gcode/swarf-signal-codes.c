/* Inputs and outputs: LinuxCNC's M62 to M68, Eding CNC's M54 to M57, M80 and M81, and the laser's M10 and M11. */
#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"
#include "core/gcode/swarf-context.h"

#define TIMED_OUT (-1.0)
#define MAX_PROMILLE 1000.0
/* Above it, M56 and M57 name the machine's own signals. */
#define LAST_EDING_NUMBER 50

enum {
  ON = 1 << 0,
  WITH_MOTION = 1 << 1,
};

/* For M56 and M57. Ends in a row of zeros. */
typedef struct {
  guint first, last;
  SwarfSignalKind kind;
} NamedSignal;

static const NamedSignal named_inputs[] = {
  { 51, 56, SWARF_SIGNAL_HOME_SWITCH },
  { 61, 61, SWARF_SIGNAL_PROBE },
  { 0 },
};

static const NamedSignal named_outputs[] = {
  { 51, 51, SWARF_SIGNAL_MACHINE_ON },
  { 52, 52, SWARF_SIGNAL_DRIVES },
  { 61, 61, SWARF_SIGNAL_FLOOD },
  { 62, 62, SWARF_SIGNAL_MIST },
  { 63, 63, SWARF_SIGNAL_SPINDLE },
  { 64, 64, SWARF_SIGNAL_SPINDLE_FORWARD },
  { 0 },
};

static gboolean read_number (const SwarfBlock *block, char letter, guint *number, GError **error) {
  return swarf_block_get_whole (block, letter, 0, (letter == 'P' ? SWARF_N_DIGITAL : SWARF_N_ANALOG) - 1, number,
                                error);
}

static gboolean check_one_signal (const SwarfBlock *block, const SwarfCode *code, GError **error) {
  if (swarf_block_has (block, 'P') != swarf_block_has (block, 'E'))
    return TRUE;
  return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("%s needs either P for a digital signal or E for an analogue one"),
                     swarf_code_to_text (code).text);
}

/* Outputs */

static void queue_switching (SwarfContext *context, const SwarfCode *code, SwarfSignal signal, double value) {
  swarf_context_queue (context, SWARF_OP_SWITCH)->switching =
      (SwarfSwitching){ signal, value, (code->value & WITH_MOTION) != 0 };
}

static gboolean run_digital (SwarfContext *context, const SwarfCode *code, GError **error) {
  SwarfSignal signal = { SWARF_SIGNAL_DIGITAL_OUT };
  if (!read_number (&context->block, 'P', &signal.number, error))
    return FALSE;
  queue_switching (context, code, signal, code->value & ON);
  return TRUE;
}

static gboolean run_analog (SwarfContext *context, const SwarfCode *code, GError **error) {
  SwarfSignal signal = { SWARF_SIGNAL_ANALOG_OUT };
  if (!read_number (&context->block, 'E', &signal.number, error))
    return FALSE;
  if (!swarf_block_has (&context->block, 'Q'))
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("%s needs the word %c"), swarf_code_to_text (code).text, 'Q');
  queue_switching (context, code, signal, swarf_block_get (&context->block, 'Q'));
  return TRUE;
}

static gboolean run_eding_output (SwarfContext *context, const SwarfCode *code, GError **error) {
  const SwarfBlock *block = &context->block;
  double promille = swarf_block_get (block, 'Q');
  if (!check_one_signal (block, code, error))
    return FALSE;
  if (swarf_block_has (block, 'P') && swarf_block_has (block, 'Q'))
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("M54 takes Q only with E: a digital output has no value"));
  if (promille < 0.0 || promille > MAX_PROMILLE)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("The Q of M54 is in thousandths, from 0 to 1000"));
  return (swarf_block_has (block, 'P') ? run_digital : run_analog) (context, code, error);
}

/* Mach3 names the output that the laser is wired to. */
static gboolean run_beam (SwarfContext *context, const SwarfCode *code, GError **error) {
  SwarfSignal signal = { swarf_block_has (&context->block, 'P') ? SWARF_SIGNAL_BEAM_OUT : SWARF_SIGNAL_BEAM };
  if (!read_number (&context->block, 'P', &signal.number, error))
    return FALSE;
  queue_switching (context, code, signal, code->value & ON);
  return TRUE;
}

static gboolean run_drives (SwarfContext *context, const SwarfCode *code, GError **error) {
  queue_switching (context, code, (SwarfSignal){ SWARF_SIGNAL_DRIVES }, code->value & ON);
  return TRUE;
}

/* Reading */

/* `waits` gives the meaning of each L. */
static gboolean ask (SwarfContext *context, SwarfSignal signal, const SwarfWait *waits, guint n_waits, GError **error) {
  const SwarfBlock *block = &context->block;
  guint mode = 0;
  double timeout_s = 0.0;
  if (!swarf_block_get_whole (block, 'L', 0, n_waits - 1, &mode, error) ||
      !swarf_block_get_unsigned (block, 'Q', &timeout_s, error))
    return FALSE;
  if (mode != 0 && signal.kind == SWARF_SIGNAL_ANALOG_IN)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("An analogue input cannot be waited for: leave out L"));
  if (mode != 0 && timeout_s == 0.0)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("A wait for an input needs a timeout: Q, in seconds above zero"));
  SwarfQuestion *question = swarf_context_ask (context, SWARF_QUESTION_SIGNAL, error);
  if (question == NULL)
    return FALSE;
  question->signal = signal;
  question->wait = waits[mode];
  question->timeout_s = mode != 0 ? timeout_s : 0.0;
  return TRUE;
}

static gboolean run_input (SwarfContext *context, const SwarfCode *code, GError **error) {
  static const SwarfWait waits[] = { SWARF_WAIT_NONE, SWARF_WAIT_RISE, SWARF_WAIT_FALL, SWARF_WAIT_HIGH,
                                     SWARF_WAIT_LOW };
  gboolean is_digital = swarf_block_has (&context->block, 'P');
  SwarfSignal signal = { is_digital ? SWARF_SIGNAL_DIGITAL_IN : SWARF_SIGNAL_ANALOG_IN };
  return check_one_signal (&context->block, code, error) &&
         read_number (&context->block, is_digital ? 'P' : 'E', &signal.number, error) &&
         ask (context, signal, waits, G_N_ELEMENTS (waits), error);
}

static gboolean find_eding_signal (const SwarfBlock *block, const SwarfCode *code, SwarfSignal *signal,
                                   GError **error) {
  gboolean is_input = code->value;
  if (swarf_block_has (block, 'E')) {
    signal->kind = is_input ? SWARF_SIGNAL_ANALOG_IN : SWARF_SIGNAL_ANALOG_OUT;
    return read_number (block, 'E', &signal->number, error);
  }
  signal->kind = is_input ? SWARF_SIGNAL_DIGITAL_IN : SWARF_SIGNAL_DIGITAL_OUT;
  if (!swarf_block_get_whole (block, 'P', 0, G_MAXUINT16, &signal->number, error))
    return FALSE;
  for (const NamedSignal *row = is_input ? named_inputs : named_outputs; row->first != 0; row++)
    if (signal->number >= row->first && signal->number <= row->last) {
      *signal = (SwarfSignal){ row->kind, signal->number - row->first };
      return TRUE;
    }
  return signal->number <= LAST_EDING_NUMBER ||
         swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("%s P%u names a signal that Swarf does not have"),
                     swarf_code_to_text (code).text, signal->number);
}

static gboolean run_eding_reading (SwarfContext *context, const SwarfCode *code, GError **error) {
  static const SwarfWait waits[] = { SWARF_WAIT_NONE, SWARF_WAIT_HIGH, SWARF_WAIT_LOW };
  SwarfSignal signal = { 0 };
  return check_one_signal (&context->block, code, error) && find_eding_signal (&context->block, code, &signal, error) &&
         ask (context, signal, waits, G_N_ELEMENTS (waits), error);
}

gboolean swarf_take_signal_answer (SwarfContext *context, const SwarfOp *op, const SwarfAnswer *answer,
                                   GError **error) {
  double value = answer->reply == SWARF_REPLY_YES ? answer->values[0] : TIMED_OUT;
  return swarf_context_set_numbered (context, SWARF_RESULT_PARAMETER, value, error);
}

#define P SWARF_WORD ('P')
#define E SWARF_WORD ('E')
#define L SWARF_WORD ('L')
#define Q SWARF_WORD ('Q')

const SwarfCode swarf_signal_codes[] = {
  { 'M', 100, SWARF_GROUP_SIGNAL, run_beam, WITH_MOTION, .takes = P },
  { 'M', 110, SWARF_GROUP_SIGNAL, run_beam, WITH_MOTION | ON, .takes = P },
  { 'M', 540, SWARF_GROUP_SIGNAL, run_eding_output, ON, .takes = P | E | Q },
  { 'M', 550, SWARF_GROUP_SIGNAL, run_digital, 0, .takes = P, .needs = P },
  { 'M', 560, SWARF_GROUP_SIGNAL, run_eding_reading, TRUE, .takes = P | E | L | Q },
  { 'M', 570, SWARF_GROUP_SIGNAL, run_eding_reading, FALSE, .takes = P | E },
  { 'M', 620, SWARF_GROUP_SIGNAL, run_digital, WITH_MOTION | ON, .takes = P, .needs = P },
  { 'M', 630, SWARF_GROUP_SIGNAL, run_digital, WITH_MOTION, .takes = P, .needs = P },
  { 'M', 640, SWARF_GROUP_SIGNAL, run_digital, ON, .takes = P, .needs = P },
  { 'M', 650, SWARF_GROUP_SIGNAL, run_digital, 0, .takes = P, .needs = P },
  { 'M', 660, SWARF_GROUP_SIGNAL, run_input, .takes = P | E | L | Q },
  { 'M', 670, SWARF_GROUP_SIGNAL, run_analog, WITH_MOTION, .takes = E | Q, .needs = E },
  { 'M', 680, SWARF_GROUP_SIGNAL, run_analog, 0, .takes = E | Q, .needs = E },
  { 'M', 800, SWARF_GROUP_SIGNAL, run_drives, ON },
  { 'M', 810, SWARF_GROUP_SIGNAL, run_drives, 0 },
  { 0 },
};
