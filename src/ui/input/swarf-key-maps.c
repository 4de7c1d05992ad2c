#include "ui/input/swarf-key-maps.h"

/* clang-format off */

/* In Eding CNC the function keys do other things in each menu, so none of them starts anything here. */
static const SwarfKeyMapRow eding[] = {
  { "run", "" }, { "resume", "" },
  { "start", "<Control>g" }, { "hold", "<Control><Shift>g" },
  { "reset", "<Control>r F1" }, { "home", "<Control>h" },
  { "choose-file", "<Control>i" }, { "type-line", "<Control>F6" },
  { "zero-x", "<Control>1" }, { "zero-y", "<Control>2" }, { "zero-z", "<Control>3" },
  { "zero-a", "<Control>4" }, { "zero-b", "<Control>5" }, { "zero-c", "<Control>6" },

  { "jog-slow", "" }, { "jog-half", "Control" }, { "jog-full", "Shift" },
  { "continuous", "<Control><Shift>n" }, { "next-step", "<Control>j" }, { "previous-step", "<Control><Shift>j" },
  { "select-x", "<Alt><Shift>x" }, { "select-y", "<Alt><Shift>y" }, { "select-z", "<Alt><Shift>z" },
  { "select-a", "<Alt><Shift>a" }, { "select-b", "<Alt><Shift>b" }, { "select-c", "<Alt><Shift>c" },
  { "jog-selected-plus", "<Alt><Shift>p" }, { "jog-selected-minus", "<Alt><Shift>n" }, { "jog-end", "<Alt><Shift>s" },
  { "jog-speed-10", "<Control><Alt><Shift>o" }, { "jog-speed-50", "<Control><Alt><Shift>p" },
  { "jog-speed-100", "<Control><Alt><Shift>q" },
  { "step-0.01", "<Control><Alt><Shift>r" }, { "step-0.1", "<Control><Alt><Shift>s" },
  { "step-1", "<Control><Alt><Shift>t" },

  { "feed-up", "<Control>f" }, { "feed-down", "<Control><Shift>f" }, { "feed-100", "<Control><Alt>f" },
  { "speed-up", "<Control>s" }, { "speed-down", "<Control><Shift>s" }, { "speed-100", "<Control><Alt>s" },
  { "single-step", "<Control>t" }, { "block-delete", "<Control>b" }, { "page-job", "<Alt>o" },
  { "spindle-cw", "<Control>d" }, { "spindle-ccw", "<Control>e" }, { "spindle-off", "<Control><Shift>d" },
  { "toggle-flood", "<Control>k" }, { "toggle-mist", "<Control>l" },

  { "handwheel-x", "<Control><Shift>x" }, { "handwheel-y", "<Control><Shift>y" },
  { "handwheel-z", "<Control><Shift>z" }, { "handwheel-a", "<Control><Shift>a" },
  { "handwheel-b", "<Control><Shift>b" }, { "handwheel-c", "<Control><Shift>c" },
  { "handwheel-times-0.1", "<Control><Alt>n" }, { "handwheel-times-1", "<Control>n" },
  { "handwheel-times-10", "<Control>o" }, { "handwheel-times-100", "<Control>p" },
  { "toggle-output-1", "<Control><Alt><Shift>1 <Control>m" }, { "toggle-output-2", "<Control><Alt><Shift>2" },
  { "toggle-output-3", "<Control><Alt><Shift>3" }, { "toggle-output-4", "<Control><Alt><Shift>4" },
  { "toggle-output-5", "<Control><Alt><Shift>5" }, { "toggle-output-6", "<Control><Alt><Shift>6" },
  { "toggle-output-7", "<Control><Alt><Shift>7" }, { "toggle-output-8", "<Control><Alt><Shift>8" },
  { "toggle-output-9", "<Control><Alt><Shift>9" },

  { "macros", "F11" },
  { "macro-1", "<Alt>1" }, { "macro-2", "<Alt>2" }, { "macro-3", "<Alt>3" }, { "macro-4", "<Alt>4" },
  { "macro-5", "<Alt>5" }, { "macro-6", "<Alt>6" }, { "macro-7", "<Alt>7" }, { "macro-8", "<Alt>8" },
  { "macro-9", "<Alt>9" }, { "macro-10", "<Alt>0" },
  { "macro-11", "<Control><Alt>1" }, { "macro-12", "<Control><Alt>2" }, { "macro-13", "<Control><Alt>3" },
  { "macro-14", "<Control><Alt>4" }, { "macro-15", "<Control><Alt>5" }, { "macro-16", "<Control><Alt>6" },
  { "macro-17", "<Control><Alt>7" }, { "macro-18", "<Control><Alt>8" }, { "macro-19", "<Control><Alt>9" },
  { "macro-20", "<Control><Alt>0" },
};

/* Buttons 1 to 3 of a gamepad are its bottom, right and left ones. */
static const SwarfKeyMapRow eazycnc[] = {
  { "run", "" }, { "resume", "" },
  { "start", "r pad:1 pad:south" }, { "hold", "h pad:2 pad:east" }, { "stop", "s pad:3 pad:west" },
  { "start-or-hold", "space" }, { "toggle-flood", "c" }, { "toggle-spindle", "t" },
};

const SwarfKeyMap swarf_key_maps[SWARF_N_KEY_MAPS] = {
  { "swarf", "Swarf" },
  { "eding", "Eding CNC", eding, G_N_ELEMENTS (eding) },
  { "eazycnc", "EazyCNC", eazycnc, G_N_ELEMENTS (eazycnc) },
};
/* clang-format on */
