#include "ui/verdict/swarf-verdict-bar.h"

#include <glib/gi18n-lib.h>

#include "ui/editor/swarf-paging.h"
#include "ui/widgets/swarf-widgets.h"

struct _SwarfVerdictBar {
  AdwBin parent_instance;
  GtkSpinner *spinner;
  GtkImage *icon;
  GtkInscription *text; /* Unlike a label, it never changes the width of the column. */
  GtkProgressBar *progress;
  GtkWidget *cancel_button, *check_button, *show_button, *findings_button, *simulate_button;
};

G_DEFINE_FINAL_TYPE (SwarfVerdictBar, swarf_verdict_bar, ADW_TYPE_BIN)

/* `icon` is NULL while there is something to wait for. */
static void show (SwarfVerdictBar *self, const char *icon, const char *tone, const char *text) {
  /* Each frame of the spinner redraws the window, which on a slow computer takes time from the check. */
  gboolean spins = icon == NULL && !gtk_widget_get_visible (GTK_WIDGET (self->progress));
  gtk_spinner_set_spinning (self->spinner, spins);
  gtk_widget_set_visible (GTK_WIDGET (self->spinner), spins);
  gtk_widget_set_visible (self->cancel_button, icon == NULL);
  gtk_widget_set_visible (GTK_WIDGET (self->icon), icon != NULL);
  if (g_strcmp0 (gtk_image_get_icon_name (self->icon), icon) != 0)
    gtk_image_set_from_icon_name (self->icon, icon);
  swarf_widget_choose_class (self, (const char *const[]){ "good", "doubtful", "bad", NULL }, tone);
  gtk_inscription_set_text (self->text, text);
  gtk_inscription_set_min_lines (self->text, g_strcmp0 (tone, "bad") == 0 ? 3 : 2);
}

static void show_preview (SwarfVerdictBar *self, SwarfDocument *document, const SwarfPreview *preview) {
  SwarfSheet *unsaved = swarf_document_find_unsaved_call (document);
  guint n_findings = preview->diagnostics->len, n_crashes = swarf_document_get_findings (document)->len;
  g_autofree char *text = NULL;
  if (!preview->ok) {
    text = swarf_document_describe (document, swarf_document_get_error (document));
    show (self, "dialog-error-symbolic", "bad", text);
  } else if (unsaved != NULL) {
    g_autofree char *title = swarf_sheet_dup_title (unsaved);
    text = g_strdup_printf (_ ("Save or close %s before running"), title);
    show (self, "dialog-warning-symbolic", "doubtful", text);
  } else if (n_crashes > 0) {
    text = g_strdup_printf (
        g_dngettext (GETTEXT_PACKAGE, "The simulation has %u finding", "The simulation has %u findings", n_crashes),
        n_crashes);
    show (self, "dialog-warning-symbolic", "doubtful", text);
  } else if (n_findings > 0) {
    text = g_strdup_printf (
        g_dngettext (GETTEXT_PACKAGE, "Checked, with %u warning", "Checked, with %u warnings", n_findings), n_findings);
    show (self, "dialog-warning-symbolic", "doubtful", text);
  } else {
    text = g_strdup_printf (
        g_dngettext (GETTEXT_PACKAGE, "Checked: %u line, no faults", "Checked: %u lines, no faults", preview->n_lines),
        preview->n_lines);
    show (self, "emblem-ok-symbolic", "good", text);
  }
}

/* There is room for two, and the error of a bad program needs that of one. */
static void show_buttons (SwarfVerdictBar *self, SwarfDocument *document, const SwarfPreview *preview) {
  gboolean can_run = preview != NULL && preview->ok && swarf_document_find_unsaved_call (document) == NULL;
  gboolean has_findings = can_run && swarf_document_get_findings (document)->len > 0;
  gtk_widget_set_visible (self->show_button,
                          preview != NULL && !has_findings && (!can_run || preview->diagnostics->len > 0));
  gtk_widget_set_visible (self->findings_button, has_findings);
  gtk_widget_set_visible (self->simulate_button, can_run && !has_findings &&
                                                     swarf_document_get_simulated_place (document) == NULL &&
                                                     !swarf_document_is_locked (document));
}

void swarf_verdict_bar_show_document (SwarfVerdictBar *self, SwarfDocument *document) {
  static const struct {
    const char *icon, *text;
  } looks[] = {
    [SWARF_DOCUMENT_EMPTY] = { "document-open-symbolic", N_ ("Open a program, or type one") },
    [SWARF_DOCUMENT_LOADING] = { NULL, N_ ("Opening…") },
    [SWARF_DOCUMENT_CHECKING] = { NULL, N_ ("Checking…") },
    [SWARF_DOCUMENT_UNCHECKED] = { "dialog-question-symbolic", N_ ("Not checked, so it cannot run") },
  };
  SwarfDocumentPhase phase = swarf_document_get_phase (document);
  const SwarfPreview *preview = swarf_document_get_preview (document);
  double fraction = swarf_document_get_progress (document);
  const SwarfSource *source = swarf_document_get_source (document);
  /* A check first reads the whole text for its subroutines, which in a large program is a wait. */
  gboolean has_progress = fraction > 0.0 || (phase == SWARF_DOCUMENT_CHECKING && source != NULL &&
                                             swarf_source_get_n_lines (source) > SWARF_EDITABLE_LINES);
  /* In tens, as each new figure redraws the window too. */
  int percent = 10 * (int)(10.0 * fraction);
  g_autofree char *progress =
      g_strdup_printf (phase == SWARF_DOCUMENT_LOADING ? _ ("Opening… %d%%") : _ ("Checking… %d%%"), percent);
  if (gtk_progress_bar_get_fraction (self->progress) != percent / 100.0)
    gtk_progress_bar_set_fraction (self->progress, percent / 100.0);
  gtk_widget_set_visible (GTK_WIDGET (self->progress), has_progress);
  if (preview != NULL)
    show_preview (self, document, preview);
  else if (has_progress)
    show (self, NULL, NULL, progress);
  else
    show (self, looks[phase].icon, NULL, _ (looks[phase].text));
  gtk_widget_set_visible (self->check_button, phase == SWARF_DOCUMENT_UNCHECKED);
  show_buttons (self, document, preview);
}

static void swarf_verdict_bar_class_init (SwarfVerdictBarClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  gtk_widget_class_set_template_from_resource (widget_class, SWARF_RESOURCE ("verdict/swarf-verdict-bar.ui"));
  gtk_widget_class_bind_template_child (widget_class, SwarfVerdictBar, spinner);
  gtk_widget_class_bind_template_child (widget_class, SwarfVerdictBar, icon);
  gtk_widget_class_bind_template_child (widget_class, SwarfVerdictBar, text);
  gtk_widget_class_bind_template_child (widget_class, SwarfVerdictBar, progress);
  gtk_widget_class_bind_template_child (widget_class, SwarfVerdictBar, cancel_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfVerdictBar, check_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfVerdictBar, show_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfVerdictBar, findings_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfVerdictBar, simulate_button);
}

static void swarf_verdict_bar_init (SwarfVerdictBar *self) {
  gtk_widget_init_template (GTK_WIDGET (self));
}
