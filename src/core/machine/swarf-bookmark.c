/* docs/files.md describes the file. */
#include "core/machine/swarf-bookmark.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"

#define JOURNAL_FORMAT 1
#define JOB "job"
#define CHECKSUM_LENGTH 64
#define AT(field) G_STRUCT_OFFSET (SwarfBookmark, field)
#define IN_TRANSFORMS(field) G_STRUCT_OFFSET (SwarfTransforms, field)

/* A whole number, which the file holds plus `bias`; or, with `n_reals`, that many real ones. */
typedef struct {
  const char *key; /* NULL ends a group. */
  gsize offset;
  guint min, max, bias;
  guint n_reals;
  gboolean is_optional; /* Older files lack it. */
} Field;

static const Field transform_fields[] = {
  { "system", IN_TRANSFORMS (active_system), 1, SWARF_N_WORK_SYSTEMS, .bias = 1 },
  { "g92-applied", IN_TRANSFORMS (g92_applied), 0, 1 },
  { "g92-offset", IN_TRANSFORMS (g92_offset), .n_reals = SWARF_N_AXES },
  { "scale-on", IN_TRANSFORMS (scaling.is_on), 0, 1 },
  { "scale-shares-centre", IN_TRANSFORMS (scaling.shares_centre), 0, 1 },
  { "scale-factors", IN_TRANSFORMS (scaling.factors), .n_reals = SWARF_N_AXES },
  { "scale-centre", IN_TRANSFORMS (scaling.centre), .n_reals = SWARF_N_AXES },
  { "rotation-on", IN_TRANSFORMS (rotation.is_on), 0, 1 },
  { "rotation-turns-g92", IN_TRANSFORMS (rotation.turns_g92), 0, 1 },
  { "rotation-axis", IN_TRANSFORMS (rotation.axis), 1, SWARF_N_LINEAR_AXES, .bias = 1 },
  { "rotation-angle", IN_TRANSFORMS (rotation.angle_deg), .n_reals = 1 },
  { "rotation-centre", IN_TRANSFORMS (rotation.centre), .n_reals = SWARF_N_AXES },
  { "knife-on", IN_TRANSFORMS (knife.is_on), 0, 1, .is_optional = TRUE },
  { "knife-axes", IN_TRANSFORMS (knife.axes), 0, SWARF_ALL_AXES, .is_optional = TRUE },
  { "knife-blade", IN_TRANSFORMS (knife.blade), 0, SWARF_BLADE_RIGHT, .is_optional = TRUE },
  { "knife-rewind-turns", IN_TRANSFORMS (knife.n_rewind_turns), 0, SWARF_MAX_KNIFE_TURNS, .is_optional = TRUE },
  { "knife-lift", IN_TRANSFORMS (knife.lift_mm), .n_reals = 1, .is_optional = TRUE },
  { "knife-low", IN_TRANSFORMS (knife.low_mm), .n_reals = 1, .is_optional = TRUE },
  { "knife-high", IN_TRANSFORMS (knife.high_mm), .n_reals = 1, .is_optional = TRUE },
  { "height-map-on", IN_TRANSFORMS (follows_map), 0, 1, .is_optional = TRUE },
  { "wrap-on", IN_TRANSFORMS (wrapping.is_on), 0, 1, .is_optional = TRUE },
  { "wrap-radius", IN_TRANSFORMS (wrapping.radius_mm), .n_reals = 1, .is_optional = TRUE },
  { "wrap-centre", IN_TRANSFORMS (wrapping.centre_y_mm), .n_reals = 1, .is_optional = TRUE },
  { "wrap-zero", IN_TRANSFORMS (wrapping.zero_deg), .n_reals = 1, .is_optional = TRUE },
  { NULL },
};

static const Field outset_fields[] = {
  { "known", AT (restart.outset.is_known), 0, 1 },
  { "hash", AT (restart.outset.source_hash), 0, G_MAXUINT },
  { "position", AT (restart.outset.stance.position), .n_reals = SWARF_N_AXES },
  { "spindle", AT (restart.outset.stance.spindle.direction), 0, SWARF_SPINDLE_ANTICLOCKWISE },
  { "rpm", AT (restart.outset.stance.spindle.rpm), .n_reals = 1 },
  { "flood", AT (restart.outset.stance.coolant.flood), 0, 1 },
  { "mist", AT (restart.outset.stance.coolant.mist), 0, 1 },
  { NULL },
};

static const Field job_fields[] = {
  { "under-way", AT (is_under_way), 0, 1 },
  { "interrupted", AT (was_interrupted), 0, 1 },
  { "block-delete", AT (block_delete), 0, 1 },
  { "line", AT (restart.line), 1, G_MAXUINT },
  { "pass", AT (restart.pass), 0, G_MAXUINT },
  { "done", AT (restart.done_extent), .n_reals = 1 },
  { NULL },
};

static const struct {
  const char *name;
  const Field *fields;
  gsize offset;
} groups[] = {
  { "outset", outset_fields },
  { "outset.transforms", transform_fields, AT (restart.outset.transforms) },
  { "job.transforms", transform_fields, AT (restart.outset.left) },
  { JOB, job_fields },
};

SwarfBookmark *swarf_bookmark_new (const SwarfBookmark *values) {
  SwarfBookmark *self = g_atomic_rc_box_dup (sizeof *values, (SwarfBookmark *)values);
  swarf_work_state_ref (self->work);
  if (self->source != NULL)
    swarf_source_ref (self->source);
  self->checksum = g_strdup (values->checksum);
  return self;
}

SwarfBookmark *swarf_bookmark_ref (SwarfBookmark *self) {
  return g_atomic_rc_box_acquire (self);
}

static void clear (gpointer data) {
  SwarfBookmark *self = data;
  swarf_work_state_unref (self->work);
  g_clear_pointer (&self->source, swarf_source_unref);
  g_free (self->checksum);
}

void swarf_bookmark_unref (SwarfBookmark *self) {
  g_atomic_rc_box_release_full (self, clear);
}

gboolean swarf_bookmark_check_source (const SwarfBookmark *self, const SwarfSource *source, GError **error) {
  if (source == self->source)
    return TRUE;
  g_autofree char *then = self->source != NULL ? swarf_source_dup_checksum (self->source) : g_strdup (self->checksum);
  g_autofree char *now = swarf_source_dup_checksum (source);
  return g_str_equal (then, now) ||
         swarf_fail (error, SWARF_ERROR_REFUSED,
                     _ ("The program is not the text that ran, so line %u may mean another place now. Look at it, and "
                        "choose the line yourself"),
                     self->restart.line);
}

/* Reading. Swarf writes every key, so a file that lacks one is damaged. */

static gboolean fail_on (const SwarfStoredFile *file, const char *group, const char *key, GError **error) {
  gboolean is_there = g_key_file_has_key (file->keys, group, key, NULL);
  return swarf_stored_file_fail (
      file, group, key, is_there ? _ ("The value is damaged") : _ ("It is missing: the file is damaged"), error);
}

static gboolean read_whole (const SwarfStoredFile *file, const char *group, const char *key, guint64 min, guint64 max,
                            guint64 *value, GError **error) {
  g_autofree char *text = swarf_stored_file_dup (file, group, key);
  return (text != NULL && g_ascii_string_to_unsigned (text, 10, min, max, value, NULL)) ||
         fail_on (file, group, key, error);
}

/* An empty one is NULL. */
static gboolean read_path (const SwarfStoredFile *file, const char *key, const char **path, GError **error) {
  g_autofree char *escaped = swarf_stored_file_dup (file, JOB, key);
  g_autofree char *plain = g_uri_unescape_string (escaped, NULL);
  *path = plain != NULL && *plain != '\0' ? g_intern_string (plain) : NULL;
  return plain != NULL || fail_on (file, JOB, key, error);
}

static gboolean read_field (const SwarfStoredFile *file, const char *group, const Field *field, gpointer values,
                            GError **error) {
  gpointer member = G_STRUCT_MEMBER_P (values, field->offset);
  if (!g_key_file_has_key (file->keys, group, field->key, NULL))
    return field->is_optional || fail_on (file, group, field->key, error);
  if (field->n_reals > 0)
    return swarf_stored_file_read_numbers (file, group, field->key, member, field->n_reals, error);
  guint64 value = 0;
  if (!read_whole (file, group, field->key, field->min, field->max, &value, error))
    return FALSE;
  *(guint *)member = (guint)value - field->bias;
  return TRUE;
}

static gboolean read_numbers (SwarfBookmark *self, const SwarfStoredFile *file, GError **error) {
  for (gsize i = 0; i < G_N_ELEMENTS (groups); i++)
    for (const Field *field = groups[i].fields; field->key != NULL; field++)
      if ((!field->is_optional || g_key_file_has_key (file->keys, groups[i].name, field->key, NULL)) &&
          !read_field (file, groups[i].name, field, G_STRUCT_MEMBER_P (self, groups[i].offset), error))
        return FALSE;
  const SwarfScaling *scaling = &self->restart.outset.transforms.scaling;
  for (int axis = 0; scaling->is_on && axis < SWARF_N_AXES; axis++)
    if (scaling->factors.axis[axis] == 0.0)
      return fail_on (file, "outset.transforms", "scale-factors", error);
  return read_whole (file, JOB, "visit", 0, G_MAXUINT64, &self->restart.visit, error);
}

static gboolean read_job (SwarfBookmark *self, const SwarfStoredFile *file, GError **error) {
  if (!read_numbers (self, file, error) || !read_path (file, "program", &self->program, error) ||
      !read_path (file, "file", &self->restart.file, error))
    return FALSE;
  if (self->program == NULL)
    return fail_on (file, JOB, "program", error);
  g_autofree char *dialect = swarf_stored_file_dup (file, JOB, "dialect");
  if (dialect == NULL || !swarf_dialect_from_string (dialect, &self->dialect))
    return fail_on (file, JOB, "dialect", error);
  self->checksum = swarf_stored_file_dup (file, JOB, "sha256");
  if (self->checksum == NULL || strlen (self->checksum) != CHECKSUM_LENGTH)
    return fail_on (file, JOB, "sha256", error);
  return TRUE;
}

SwarfBookmark *swarf_bookmark_load (const char *path, GError **error) {
  g_autoptr (GError) cause = NULL;
  g_autofree char *text = swarf_text_load (path, NULL, NULL, &cause);
  if (text == NULL) {
    if (!g_error_matches (cause, G_FILE_ERROR, G_FILE_ERROR_NOENT))
      swarf_fail_in_file (error, path, 0, "%s", cause->message);
    return NULL;
  }
  g_autoptr (SwarfWorkState) work = swarf_work_state_new ();
  g_autoptr (SwarfBookmark) self = swarf_bookmark_new (&(SwarfBookmark){ .work = work });
  g_auto (SwarfStoredFile) file = { 0 };
  if (!swarf_stored_file_parse (&file, text, path, "journal", JOURNAL_FORMAT, error) ||
      !read_job (self, &file, error) || !swarf_work_state_read (work, &file, error))
    return NULL;
  return g_steal_pointer (&self);
}

/* Writing */

static void write_field (SwarfStoredFile *file, const char *group, const Field *field, gconstpointer values) {
  gconstpointer member = G_STRUCT_MEMBER_P (values, field->offset);
  if (field->n_reals > 0)
    swarf_stored_file_write_numbers (file, group, field->key, member, field->n_reals);
  else
    g_key_file_set_uint64 (file->keys, group, field->key, *(const guint *)member + field->bias);
}

/* Whoever reads it may have another working folder. A path is any bytes, so it is escaped as in a URI. */
static void write_path (SwarfStoredFile *file, const char *key, const char *path) {
  gboolean is_file = path != NULL && g_file_test (path, G_FILE_TEST_EXISTS);
  g_autofree char *full = is_file && !g_path_is_absolute (path) ? g_canonicalize_filename (path, NULL)
                                                                : g_strdup (path != NULL ? path : "");
  g_autofree char *escaped = g_uri_escape_string (full, "/", FALSE);
  g_key_file_set_value (file->keys, JOB, key, escaped);
}

gboolean swarf_bookmark_save (const SwarfBookmark *self, const char *checksum, const char *path, GError **error) {
  g_auto (SwarfStoredFile) file = { 0 };
  if (!swarf_stored_file_parse (&file, "", path, "journal", JOURNAL_FORMAT, error))
    return FALSE;
  swarf_work_state_write (self->work, &file);
  for (gsize i = 0; i < G_N_ELEMENTS (groups); i++)
    for (const Field *field = groups[i].fields; field->key != NULL; field++)
      write_field (&file, groups[i].name, field, G_STRUCT_MEMBER_P (self, groups[i].offset));
  g_key_file_set_uint64 (file.keys, JOB, "visit", self->restart.visit);
  write_path (&file, "program", self->program);
  write_path (&file, "file", self->restart.file);
  g_key_file_set_value (file.keys, JOB, "dialect", swarf_dialect_to_string (self->dialect));
  /* Last, and of a known length, so that a file which is cut short anywhere is seen to be. */
  g_key_file_set_value (file.keys, JOB, "sha256", checksum);
  return swarf_stored_file_save (&file, path, error);
}
