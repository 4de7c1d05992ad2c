/* Lines that the lexer accepts. test-errors.c has those that it refuses. */
#include "core/gcode/swarf-context.h"
#include "core/gcode/swarf-lexer.h"
#include "core/gcode/swarf-test-recorder.h"

typedef struct {
  const char *path, *line;
  const char *expected; /* Codes as written, other words by letter, then messages. */
} Case;

static const Case cases[] = {
  { "/lexer/packed", "N10G01X-.5y+2.Z007", "G1 X-0.5 Y2 Z7 " },
  { "/lexer/codes-repeat", "m3 g90.1 G0", "M3 G90.1 G0 " },
  { "/lexer/blanks", " \tX - 1 0 . 5\t", "X-10.5 " },
  { "/lexer/no-break-spaces", "\uFEFFG0\u00A0 X\u202F1\u00A0", "G0 X1 " },
  { "/lexer/stops-at-line-end", "X1\n2 Y2", "X1 " },
  { "/lexer/many-decimals", "X0.33333333333333333333333333333 Y0.00000000000000000000000000007", "X0.333333 Y0 " },
  { "/lexer/largest", "X999999999999.5", "X999999999999.5 " },
  { "/lexer/comments", "(X1) Y2 (a;b) Z3 ; A4 (", "Y2 Z3 " },
  { "/lexer/nested-comment", "(a (b) X9 (c)) Y2", "Y2 " },
  { "/lexer/unpaired-comment", "X1 (sad :( ) ", "X1 " },
  { "/lexer/messages", "( msg , Größe 5% <b> )(MSG,b (c))", "<Größe 5% <b> ><b (c)>" },
  { "/lexer/not-messages", "(MSG)(msgs, a)(a MSG, b);MSG, c", "" },
  { "/lexer/polar-words", "@2^-30", "^-30 @2 " },
  { "/lexer/spindle-number", "M3 $0 S1 $-1", "M3 S1 " },
  { "/lexer/e-word", "M68E3Q1", "M68 E3 Q1 " },
  { "/lexer/function-at-the-letter", "XSIN[30]yabs[-2]", "X0.5 Y2 " },
};

static void test_case (gconstpointer data) {
  const Case *c = data;
  g_autoptr (GError) error = NULL;
  g_autoptr (SwarfTestRecorder) recorder = swarf_test_recorder_new ("");
  SwarfContext context;
  swarf_context_init (&context, &recorder->job);
  g_assert_true (swarf_lexer_read_line (&context, "G4 P1 (MSG, the line before)", NULL));
  swarf_lexer_read_line (&context, c->line, &error);
  g_assert_no_error (error);
  SwarfBlock block = context.block;

  g_autoptr (GString) text = g_string_new (NULL);
  for (guint i = 0; i < block.n_code_words; i++)
    g_string_append_printf (text, "%s ",
                            swarf_word_to_text (block.code_words[i].letter, block.code_words[i].value).text);
  for (SwarfWords rest = block.words; rest != 0; rest &= rest - 1)
    g_string_append_printf (text, "%s ", swarf_block_word_to_text (&block, rest).text);
  for (guint i = 0; i < block.remarks->len; i++) {
    const SwarfRemark *remark = &g_array_index (block.remarks, SwarfRemark, i);
    g_string_append_printf (text, "<%.*s>", (int)remark->length, remark->text);
  }
  g_assert_cmpstr (text->str, ==, c->expected);
  swarf_context_clear (&context);
}

static void test_numbers_match_strtod (void) {
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  g_autoptr (SwarfTestRecorder) recorder = swarf_test_recorder_new ("");
  SwarfContext context;
  swarf_context_init (&context, &recorder->job);
  for (int i = 0; i < 20000; i++) {
    int whole = g_rand_int_range (random, -99999, 99999);
    int n_decimals = g_rand_int_range (random, 1, 10);
    g_autofree char *word = g_strdup_printf ("X%d.%0*d", whole, n_decimals, g_rand_int_range (random, 0, 999999));
    g_assert_true (swarf_lexer_read_line (&context, word, NULL));
    g_assert_cmpfloat (swarf_block_get (&context.block, 'X'), ==, g_ascii_strtod (word + 1, NULL));
  }
  swarf_context_clear (&context);
}

int main (int argc, char **argv) {
  g_test_init (&argc, &argv, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    g_test_add_data_func (cases[i].path, &cases[i], test_case);
  g_test_add_func ("/lexer/numbers-match-strtod", test_numbers_match_strtod);
  return g_test_run ();
}
