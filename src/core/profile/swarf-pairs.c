#include "core/profile/swarf-pairs.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#include "core/base/swarf-error.h"
#include "core/base/swarf-number.h"
#include "core/base/swarf-text.h"

#define LARGEST_NUMBER 1e9
#define BLANKS " \t"

static gboolean read_pair (char *line, double pair[2], GError **error) {
  guint n_numbers = 0;
  char *rest = NULL;
  for (char *word = strtok_r (line, BLANKS, &rest); word != NULL; word = strtok_r (NULL, BLANKS, &rest)) {
    double number = 0.0;
    if (!swarf_number_parse_typed (word, &number) || fabs (number) > LARGEST_NUMBER)
      return swarf_fail (
          error, SWARF_ERROR_USAGE,
          _ ("“%s” is no usable number. A line holds two numbers with a space between, or starts with “;”"), word);
    if (n_numbers < 2)
      pair[n_numbers] = number;
    n_numbers++;
  }
  return n_numbers == 2 ||
         swarf_fail (error, SWARF_ERROR_USAGE, _ ("A line must hold two numbers with a space between"));
}

gboolean swarf_pairs_parse (const char *text, const char *file, SwarfPairReader read, gpointer user_data,
                            GError **error) {
  g_auto (GStrv) lines = g_strsplit (text, "\n", -1);
  for (guint i = 0; lines[i] != NULL; i++) {
    g_autoptr (GError) cause = NULL;
    double pair[2] = { 0 };
    char *line = lines[i];
    line[strcspn (line, ";")] = '\0';
    if (line[strspn (line, BLANKS)] != '\0' && !(read_pair (line, pair, &cause) && read (pair, user_data, &cause))) {
      swarf_fail_in_file (error, file, i + 1, "%s", cause->message);
      return FALSE;
    }
  }
  return TRUE;
}

char *swarf_pairs_load_text (const char *path, GError **error) {
  g_autoptr (GError) cause = NULL;
  char *text = swarf_text_load (path, NULL, NULL, &cause);
  if (text == NULL)
    swarf_fail_in_file (error, path, 0, "%s", cause->message);
  return text;
}
