/* What the editor asks of a line: the help for what stands on it, and the subroutine that it calls. */
#include "core/gcode/swarf-definition.h"
#include "core/gcode/swarf-help.h"
#include "core/gcode/swarf-keyword.h"
#include "core/gcode/swarf-operator.h"
#include "core/gcode/swarf-statement.h"
#include "support/swarf-test-support.h"

#define N_TENTHS 10000

static void assert_help (const char *name) {
  for (SwarfDialect dialect = SWARF_DIALECT_LINUXCNC; dialect <= SWARF_DIALECT_MACH3; dialect++) {
    const SwarfHelp *help = swarf_help_find (name, dialect);
    if (help == NULL)
      g_error ("%s needs a row in swarf-help-table.c", name);
    g_assert_true (swarf_help_find_at (name, 0, dialect) == help);
  }
}

static void test_codes (void) {
  for (const char *letter = "GM"; *letter != '\0'; letter++)
    for (int tenths = 0; tenths < N_TENTHS; tenths++) {
      SwarfWordText name = swarf_word_to_text (*letter, tenths / 10.0);
      if (swarf_code_find (*letter, tenths) != NULL)
        assert_help (name.text);
      else
        g_assert_null (swarf_help_find (name.text, SWARF_DIALECT_LINUXCNC));
    }
}

static void test_keywords (void) {
  g_assert_nonnull (swarf_keyword_get (0));
  for (guint i = 0; swarf_keyword_get (i) != NULL; i++)
    assert_help (swarf_keyword_get (i)->name);
  for (SwarfStatementKind kind = SWARF_STATEMENT_SUB; kind <= SWARF_STATEMENT_CONTINUE; kind++)
    assert_help (swarf_statement_kind_to_string (kind));
  assert_help ("gosub");
  assert_help ("round");
  assert_help ("exists");
}

/* Every name of up to four letters is tried on the interpreter. */
static void test_operators_and_functions (void) {
  guint n_found = 0;
  for (guint number = 1; number < 27 * 27 * 27 * 27; number++) {
    char text[8] = "";
    gsize length = 0;
    for (guint rest = number; rest > 0 && length < 4; rest = (rest - 1) / 26)
      text[length++] = (char)('a' + (rest - 1) % 26);
    text[length] = '[';
    const char *at = text;
    if ((swarf_operator_read (&at) != NULL && *at == '[') || swarf_is_function (text)) {
      text[length] = '\0';
      assert_help (text);
      n_found++;
    }
  }
  g_assert_cmpuint (n_found, >=, 13 + 14); /* As docs/gcode-macros.md lists them. */
}

static void test_no_row_is_hidden (void) {
  for (const SwarfHelp *help = swarf_help_table; help->names != NULL; help++) {
    g_auto (GStrv) names = g_strsplit (help->names, " ", -1);
    for (char **name = names; *name != NULL; name++)
      g_assert_true (swarf_help_find (*name, help->dialect) == help);
  }
}

static void test_cursor (void) {
  static const struct {
    const char *line; /* With a bar for the cursor. */
    const char *name;
  } cases[] = {
    { "|G01 X1", "G1" },       { "g0|1x1", "G1" },           { "G1| X1", "G1" },        { "G1 |X1", "X" },
    { "|  m 03", "M3" },       { "G90G38.2|0Z-5", "G38.2" }, { "G4 G17 P|2", "G4" },    { "M6|8E1Q2", "M68" },
    { "X1 R|2", "R" },         { "(G1 |G2)", "(" },          { "G0 ; M|3", "(" },       { "(msg, G|0)", "(MSG" },
    { "(Tool, sm|all)", "(" }, { "Msg \"G|1\"", "MSG" },     { "GOSUB g|1", "GOSUB" },  { "o<g1|> call", "O" },
    { "o100ca|ll", "CALL" },   { "XSI|N[30]", "SIN" },       { "#1=AS|IN[1]", "ASIN" }, { "X#<g|0>", "#" },
    { "M1|23", "M" },          { "(é) G|0 (", "G0" },        { "G1|23", NULL },         { "|", NULL },
    { "\"|", NULL },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (GString) line = g_string_new (cases[i].line);
    gsize index = strcspn (line->str, "|");
    g_string_erase (line, (gssize)index, 1);
    const SwarfHelp *expected = cases[i].name != NULL ? swarf_help_find (cases[i].name, SWARF_DIALECT_EDING) : NULL;
    g_test_message ("%s", cases[i].line);
    g_assert_true ((expected == NULL) == (cases[i].name == NULL));
    g_assert_true (swarf_help_find_at (line->str, index, SWARF_DIALECT_EDING) == expected);
  }
}

static void test_dialects (void) {
  swarf_assert_contains (swarf_help_find ("G28.1", SWARF_DIALECT_MACH3)->text, "homes");
  swarf_assert_contains (swarf_help_find ("G28.1", SWARF_DIALECT_LINUXCNC)->text, "Stores");
  swarf_assert_contains (swarf_help_find ("G84", SWARF_DIALECT_EDING)->text, "pitch");
  swarf_assert_contains (swarf_help_find ("G84", SWARF_DIALECT_MACH3)->text, "feed");
}

static void test_definitions (void) {
  static const struct {
    const char *line, *file;
    guint found_line;
  } cases[] = {
    { "M98 P7", "job.nc", 3 },
    { "N5 o<Hole> call [1]", "hole.ngc", 2 },
    { "M98 P8 (part.nc)", "part.nc", 3 },
    { "M98 (part.nc)", "part.nc", 1 },
    { "gosub Park", "macro.cnc", 1 },
    { "T2 M06", "macro.cnc", 3 },
    { "M100 X1", "macro.cnc", 5 },
    { "o<none> call" },
    { "G0 X1 (M98 P7)" },
    { "M98" },
  };
  g_free (swarf_test_write_file ("hole.ngc", "(a hole)\no<hole> sub\no<hole> endsub\n", -1));
  g_free (swarf_test_write_file ("part.nc", "O7\nM99\nO8\nM99\n", -1));
  g_autofree char *macros =
      swarf_test_write_file ("macro.cnc", "SUB park\nENDSUB\nSUB change_tool\nENDSUB\nSUB m100\nENDSUB\n", -1);
  g_autofree char *path = swarf_test_write_file ("job.nc", "M98 P7\nM30\nO7\nM99\n", -1);
  g_autoptr (SwarfSource) source = swarf_source_load (path, NULL);
  g_autoptr (SwarfProfile) profile = swarf_test_profile_new (NULL);
  g_free (profile->macro_file);
  profile->macro_file = g_steal_pointer (&macros);
  SwarfJob job;
  swarf_job_copy (&job, &(SwarfJob){ source, profile });

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (GError) error = NULL;
    SwarfPlace place = { 0 };
    g_test_message ("%s", cases[i].line);
    g_assert_cmpint (swarf_definition_find (&job, source, cases[i].line, &place, &error), ==, cases[i].file != NULL);
    g_assert_true (cases[i].file != NULL ? g_str_has_suffix (place.file, cases[i].file) : error != NULL);
    g_assert_cmpuint (place.line, ==, cases[i].found_line);
  }
  swarf_job_clear (&job);
}

int main (int argc, char **argv) {
  swarf_test_init_isolated (&argc, &argv);
  g_test_add_func ("/help/every/code", test_codes);
  g_test_add_func ("/help/every/keyword", test_keywords);
  g_test_add_func ("/help/every/operator-and-function", test_operators_and_functions);
  g_test_add_func ("/help/no-row-is-hidden", test_no_row_is_hidden);
  g_test_add_func ("/help/cursor", test_cursor);
  g_test_add_func ("/help/dialects", test_dialects);
  g_test_add_func ("/help/definitions", test_definitions);
  return g_test_run ();
}
