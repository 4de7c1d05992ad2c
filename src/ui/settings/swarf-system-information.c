#include <glib/gi18n-lib.h>
#include <sys/utsname.h>

#include "config.h"
#include "ui/settings/swarf-system-tools.h"

static void add_changed_settings (GString *text, const SwarfProfile *profile) {
  gsize n_settings = 0;
  const SwarfSetting *settings = swarf_settings_get_all (&n_settings);

  for (const SwarfSetting *setting = settings; setting < settings + n_settings; setting++) {
    gboolean is_per_axis = swarf_setting_is_per_axis (setting);
    for (SwarfAxis axis = 0; axis < (is_per_axis ? SWARF_N_AXES : 1); axis++) {
      g_autofree char *value = swarf_setting_dup_value (setting, profile, axis);
      if (!g_str_equal (value, swarf_setting_get_default (setting, axis)))
        g_string_append_printf (text, "\n[%s%s] %s=%s", setting->group,
                                is_per_axis ? (char[]){ '.', "xyzabc"[axis], '\0' } : "", setting->key, value);
    }
  }
}

/* It is for the developers, so it is not translated. */
static char *dup_information (SwarfDraft *draft, GtkWidget *widget) {
  SwarfStation *station = swarf_draft_get_station (draft);
  g_autofree char *system = g_get_os_info (G_OS_INFO_KEY_PRETTY_NAME);
  struct utsname kernel = { 0 };
  GString *text = g_string_new (NULL);

  uname (&kernel);
  g_string_append_printf (text, "Swarf %s\n%s, %s %s, %s, %u processors\n", SWARF_VERSION,
                          system != NULL ? system : "Unknown system", kernel.sysname, kernel.release, kernel.machine,
                          g_get_num_processors ());
  g_string_append_printf (text, "GTK %u.%u.%u on %s, libadwaita %s, GLib %u.%u.%u\nLanguage: %s\n",
                          gtk_get_major_version (), gtk_get_minor_version (), gtk_get_micro_version (),
                          G_OBJECT_TYPE_NAME (gtk_widget_get_display (widget)), ADW_VERSION_S, glib_major_version,
                          glib_minor_version, glib_micro_version, g_get_language_names ()[0]);
  if (station != NULL) {
    const SwarfStatus *status = swarf_station_get_status (station);
    const char *problem = status->alarm != NULL ? status->alarm : swarf_station_get_problem (station);
    g_string_append_printf (text, "Device: %s\nFirmware: %s\nState: %s %s\n",
                            status->has_device ? status->device.name : "none",
                            status->identity != NULL ? status->identity : "", swarf_state_to_string (status->state),
                            problem != NULL ? problem : "");
  }
  add_changed_settings (text, swarf_draft_get_applied (draft));
  return g_string_free (text, FALSE);
}

static void show (SwarfDraft *draft, GtkLabel *label) {
  g_autofree char *text = dup_information (draft, GTK_WIDGET (label));

  gtk_label_set_text (label, text);
}

static void copy (GtkLabel *label) {
  gdk_clipboard_set_text (gtk_widget_get_clipboard (GTK_WIDGET (label)), gtk_label_get_text (label));
}

GtkWidget *swarf_system_information_new (SwarfDraft *draft, SwarfAxis axis) {
  GtkBox *box = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 12));
  GtkWidget *button =
      g_object_new (GTK_TYPE_BUTTON, "label", _ ("Copy for a Bug Report"), "halign", GTK_ALIGN_START, NULL);
  GtkWidget *label =
      g_object_new (GTK_TYPE_LABEL, "name", "system-information", "xalign", 0.0, "wrap", TRUE, "wrap-mode",
                    PANGO_WRAP_WORD_CHAR, "css-classes", (const char *[]){ "monospace", NULL }, NULL);

  gtk_box_append (box, button);
  gtk_box_append (box, label);
  g_signal_connect_object (label, "map", G_CALLBACK (show), draft, G_CONNECT_SWAPPED);
  g_signal_connect_swapped (button, "clicked", G_CALLBACK (copy), label);
  return GTK_WIDGET (box);
}
