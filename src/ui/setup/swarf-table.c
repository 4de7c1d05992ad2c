#include "ui/setup/swarf-table.h"

#include "core/profile/swarf-display.h"
#include "ui/setup/swarf-value-editor.h"
#include "ui/widgets/swarf-widgets.h"

#define MAX_NEW_ROWS 16
#define ROW_PX 45
#define CELL_KEY "swarf-cell"

struct _SwarfTable {
  AdwBin parent_instance;
  GtkBox *headings, *body;
  GtkLabel *note;
  GtkAdjustment *scroll;
  SwarfValueEditor *editor;

  GArray *columns;                  /* SwarfTableColumn */
  GPtrArray *rows;                  /* The boxes in `body`. */
  GPtrArray *texts;                 /* Of this filling. */
  guint n_filled, n_new, n_put_off; /* Rows, in this filling. */
  GtkWidget *next_cell;
};

G_DEFINE_FINAL_TYPE (SwarfTable, swarf_table, ADW_TYPE_BIN)

/* ---- Cells ---- */

static void free_cell (gpointer data) {
  SwarfTableCell *cell = data;
  const char *const owned[] = { cell->text, cell->icon, cell->hint, cell->action, cell->argument, cell->value };
  for (gsize i = 0; i < G_N_ELEMENTS (owned); i++)
    g_free ((char *)owned[i]);
  g_free (cell);
}

/* Returns whether it was different. */
static gboolean keep_text (const char **kept, const char *text) {
  if (g_strcmp0 (*kept, text) == 0)
    return FALSE;
  g_free ((char *)*kept);
  *kept = g_strdup (text);
  return TRUE;
}

void swarf_table_ask (SwarfTable *self, GtkWidget *anchor, const SwarfTableCell *cell) {
  swarf_value_editor_open (self->editor, anchor, cell);
}

static void on_clicked (SwarfTable *self, GtkWidget *button) {
  const SwarfTableCell *cell = g_object_get_data (G_OBJECT (button), CELL_KEY);
  if (cell->kind == SWARF_CELL_NUMBER || cell->kind == SWARF_CELL_TEXT)
    swarf_table_ask (self, button, cell);
  else if (cell->kind == SWARF_CELL_BUTTON && !cell->is_off)
    gtk_widget_activate_action (button, cell->action, "s", cell->argument);
}

/* Its width does not depend on its text, so the columns line up. */
static GtkWidget *new_label (const char *text, const SwarfTableColumn *column) {
  return g_object_new (GTK_TYPE_LABEL, "label", text, "xalign", column->xalign, "ellipsize", PANGO_ELLIPSIZE_END,
                       "max-width-chars", 1, NULL);
}

static void put_in_column (GtkBox *row, GtkWidget *widget, const SwarfTableColumn *column) {
  gtk_widget_set_size_request (widget, column->width_px, -1);
  gtk_widget_set_hexpand (widget, column->grows);
  gtk_box_append (row, widget);
}

static const SwarfTableColumn *get_column (SwarfTable *self, guint index) {
  return &g_array_index (self->columns, SwarfTableColumn, index);
}

static GtkWidget *new_row (SwarfTable *self) {
  GtkWidget *row = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 0);
  for (guint i = 0; i < self->columns->len; i++) {
    GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "has-frame", FALSE, "focus-on-click", FALSE, "child",
                                      new_label ("", get_column (self, i)), NULL);
    g_object_set_data_full (G_OBJECT (button), CELL_KEY, g_new0 (SwarfTableCell, 1), free_cell);
    g_signal_connect_swapped (button, "clicked", G_CALLBACK (on_clicked), self);
    put_in_column (GTK_BOX (row), button, get_column (self, i));
  }
  return row;
}

/* A cell is never insensitive: it would lose the focus, and the next arrow key would jog. */
void swarf_table_add_cell (SwarfTable *self, const SwarfTableCell *cell) {
  static const char *const classes[] = { "on", "faint", NULL };
  GtkWidget *button = self->next_cell;
  g_return_if_fail (button != NULL);
  self->next_cell = gtk_widget_get_next_sibling (button);
  SwarfTableCell *kept = g_object_get_data (G_OBJECT (button), CELL_KEY);
  if (keep_text (&kept->icon, cell->icon))
    gtk_button_set_child (GTK_BUTTON (button), gtk_image_new_from_icon_name (cell->icon));
  GtkWidget *face = gtk_button_get_child (GTK_BUTTON (button));
  if (keep_text (&kept->text, cell->text) && GTK_IS_LABEL (face))
    gtk_label_set_text (GTK_LABEL (face), cell->text != NULL ? cell->text : "");
  if (keep_text (&kept->hint, cell->hint))
    swarf_widget_set_description (button, cell->hint != NULL ? cell->hint : "");
  keep_text (&kept->action, cell->action);
  keep_text (&kept->argument, cell->argument);
  keep_text (&kept->value, cell->value);
  kept->kind = cell->kind;
  kept->is_in_inches = cell->is_in_inches;
  kept->is_off = cell->is_off;
  kept->is_proposal = cell->is_proposal;
  swarf_widget_choose_class (button, classes, cell->css_class);
  swarf_widget_set_class (button, "deed", cell->kind == SWARF_CELL_BUTTON);
  swarf_widget_set_class (button, "off", cell->is_off);
  gtk_widget_set_can_target (button, cell->kind != SWARF_CELL_FIXED && !cell->is_off);
}

const char *swarf_table_printf (SwarfTable *self, const char *format, ...) {
  va_list arguments;
  va_start (arguments, format);
  char *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  g_ptr_array_add (self->texts, text);
  return text;
}

static SwarfTableCell make_value (SwarfTable *self, const SwarfProfile *profile, SwarfUnit unit, double value) {
  gboolean is_length = unit == SWARF_UNIT_LENGTH;
  SwarfNumberText reading = is_length ? swarf_display_format_reading (profile, SWARF_AXIS_X, value)
                                      : swarf_number_fixed (value, (guint)profile->interface.mm_decimals);
  return (SwarfTableCell){
    SWARF_CELL_NUMBER, swarf_table_printf (self, "%s", reading.text),
    .value = swarf_table_printf (self, "%s", swarf_display_format (profile, unit, SWARF_AXIS_X, value).text),
    .css_class = value == 0.0 ? "faint" : NULL, .is_in_inches = is_length && profile->interface.shows_inches
  };
}

SwarfTableCell swarf_table_make_number (SwarfTable *self, const SwarfProfile *profile, double value) {
  return make_value (self, profile, SWARF_UNIT_NONE, value);
}

SwarfTableCell swarf_table_make_length (SwarfTable *self, const SwarfProfile *profile, double length_mm) {
  return make_value (self, profile, SWARF_UNIT_LENGTH, length_mm);
}

const char *swarf_table_title_lengths (const SwarfProfile *profile, const char *title) {
  g_autofree char *marked = g_strconcat (title, profile->interface.shows_inches ? "″" : "", NULL);
  return g_intern_string (marked);
}

/* ---- Rows ---- */

/* The focus stays in the table for as long as there is a row to take it. */
static void drop_rows (SwarfTable *self, guint n_kept) {
  while (self->rows->len > n_kept) {
    GtkWidget *row = g_ptr_array_steal_index (self->rows, self->rows->len - 1);
    if (n_kept > 0 && gtk_widget_get_focus_child (row) != NULL)
      gtk_widget_child_focus (self->rows->pdata[n_kept - 1], GTK_DIR_TAB_FORWARD);
    gtk_box_remove (self->body, row);
  }
}

static gboolean has_columns (SwarfTable *self, const SwarfTableColumn *columns, guint n_columns) {
  for (guint i = 0; i < n_columns && n_columns == self->columns->len; i++)
    if (g_strcmp0 (get_column (self, i)->title, columns[i].title) != 0)
      return FALSE;
  return n_columns == self->columns->len;
}

static void set_columns (SwarfTable *self, const SwarfTableColumn *columns, guint n_columns) {
  drop_rows (self, 0);
  gtk_adjustment_set_value (self->scroll, 0.0);
  g_array_append_vals (g_array_set_size (self->columns, 0), columns, n_columns);
  for (GtkWidget *old; (old = gtk_widget_get_first_child (GTK_WIDGET (self->headings))) != NULL;)
    gtk_box_remove (self->headings, old);
  for (guint i = 0; i < n_columns; i++)
    put_in_column (self->headings, new_label (columns[i].title, &columns[i]), &columns[i]);
}

void swarf_table_begin (SwarfTable *self, const SwarfStatus *status, const SwarfTableColumn *columns, guint n_columns) {
  swarf_value_editor_show_status (self->editor, status);
  if (!has_columns (self, columns, n_columns))
    set_columns (self, columns, n_columns);
  self->n_filled = self->n_new = self->n_put_off = 0;
}

gboolean swarf_table_add_row (SwarfTable *self) {
  if (self->n_filled == self->rows->len) {
    double n_in_reach =
        (gtk_adjustment_get_value (self->scroll) + gtk_adjustment_get_page_size (self->scroll)) / ROW_PX;
    if (++self->n_new > MAX_NEW_ROWS || self->n_filled > n_in_reach + MAX_NEW_ROWS) {
      self->n_put_off++;
      return FALSE;
    }
    g_ptr_array_add (self->rows, new_row (self));
    gtk_box_append (self->body, self->rows->pdata[self->n_filled]);
  }
  self->next_cell = gtk_widget_get_first_child (self->rows->pdata[self->n_filled++]);
  return TRUE;
}

gboolean swarf_table_end (SwarfTable *self, const char *note) {
  /* Another row has moved under the pointer. */
  if (self->n_filled < self->rows->len)
    swarf_widget_shield (self->body);
  drop_rows (self, self->n_filled);
  gtk_label_set_text (self->note, note != NULL ? note : "");
  gtk_widget_set_visible (GTK_WIDGET (self->note), note != NULL);
  g_ptr_array_set_size (self->texts, 0);
  gtk_widget_set_size_request (GTK_WIDGET (self->body), -1, (int)(self->n_filled + self->n_put_off) * ROW_PX);
  return self->n_put_off == 0;
}

/* ---- Keys ---- */

static GtkWidget *get_neighbour (GtkWidget *row, GtkWidget *cell, GtkDirectionType direction) {
  if (direction == GTK_DIR_LEFT || direction == GTK_DIR_RIGHT)
    return direction == GTK_DIR_LEFT ? gtk_widget_get_prev_sibling (cell) : gtk_widget_get_next_sibling (cell);
  row = direction == GTK_DIR_UP ? gtk_widget_get_prev_sibling (row) : gtk_widget_get_next_sibling (row);
  GtkWidget *neighbour = row != NULL ? gtk_widget_get_first_child (row) : NULL;
  while (neighbour != NULL && (cell = gtk_widget_get_prev_sibling (cell)) != NULL)
    neighbour = gtk_widget_get_next_sibling (neighbour);
  return neighbour;
}

/* Tab passes the whole table. The arrows never leave it, or the press after would jog. */
static gboolean swarf_table_focus (GtkWidget *widget, GtkDirectionType direction) {
  SwarfTable *self = SWARF_TABLE (widget);
  GtkWidget *row = gtk_widget_get_focus_child (GTK_WIDGET (self->body));
  GtkWidget *cell = row != NULL ? gtk_widget_get_focus_child (row) : NULL;
  if (gtk_widget_get_visible (GTK_WIDGET (self->editor)))
    return gtk_widget_child_focus (GTK_WIDGET (self->editor), direction);
  if (cell == NULL)
    return self->rows->len > 0 && gtk_widget_grab_focus (gtk_widget_get_first_child (self->rows->pdata[0]));
  if (direction == GTK_DIR_TAB_FORWARD || direction == GTK_DIR_TAB_BACKWARD)
    return FALSE;
  GtkWidget *neighbour = get_neighbour (row, cell, direction);
  if (neighbour != NULL)
    gtk_widget_grab_focus (neighbour);
  return TRUE;
}

/* ---- Life ---- */

static void swarf_table_dispose (GObject *object) {
  SwarfTable *self = SWARF_TABLE (object);
  if (self->editor != NULL)
    gtk_widget_unparent (GTK_WIDGET (g_steal_pointer (&self->editor)));
  G_OBJECT_CLASS (swarf_table_parent_class)->dispose (object);
}

static void swarf_table_finalize (GObject *object) {
  SwarfTable *self = SWARF_TABLE (object);
  g_array_unref (self->columns);
  g_ptr_array_unref (self->rows);
  g_ptr_array_unref (self->texts);
  G_OBJECT_CLASS (swarf_table_parent_class)->finalize (object);
}

static void swarf_table_class_init (SwarfTableClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  G_OBJECT_CLASS (klass)->dispose = swarf_table_dispose;
  G_OBJECT_CLASS (klass)->finalize = swarf_table_finalize;
  widget_class->focus = swarf_table_focus;
  gtk_widget_class_set_template_from_resource (widget_class, SWARF_RESOURCE ("setup/swarf-table.ui"));
  gtk_widget_class_bind_template_child (widget_class, SwarfTable, headings);
  gtk_widget_class_bind_template_child (widget_class, SwarfTable, body);
  gtk_widget_class_bind_template_child (widget_class, SwarfTable, note);
  gtk_widget_class_bind_template_child (widget_class, SwarfTable, scroll);
}

static void swarf_table_init (SwarfTable *self) {
  gtk_widget_init_template (GTK_WIDGET (self));
  self->columns = g_array_new (FALSE, FALSE, sizeof (SwarfTableColumn));
  self->rows = g_ptr_array_new ();
  self->texts = g_ptr_array_new_with_free_func (g_free);
  self->editor = g_object_new (SWARF_TYPE_VALUE_EDITOR, NULL);
  gtk_widget_set_parent (GTK_WIDGET (self->editor), GTK_WIDGET (self));
}
