/* swarf-block.h: the words of one line, as numbers. It knows nothing of what they mean. */
#pragma once

#include "core/base/swarf-point.h"
#include "core/gcode/swarf-bounds.h"

/* A set of capital letters, and of the signs @ and ^, which are words too. */
typedef guint32 SwarfWords;

/* The letters are 0 to 25, ^ is 29 and @ is 31. */
#define SWARF_N_LETTERS 32
#define SWARF_WORD_INDEX(letter) ((guint)((letter) - 'A') % SWARF_N_LETTERS)
#define SWARF_WORD(letter) ((SwarfWords)1 << SWARF_WORD_INDEX (letter))
#define SWARF_AXIS_WORDS                                                                                               \
  (SWARF_WORD ('X') | SWARF_WORD ('Y') | SWARF_WORD ('Z') | SWARF_WORD ('A') | SWARF_WORD ('B') | SWARF_WORD ('C'))
#define SWARF_CENTRE_WORDS (SWARF_WORD ('I') | SWARF_WORD ('J') | SWARF_WORD ('K'))
#define SWARF_XY_WORDS (SWARF_WORD ('X') | SWARF_WORD ('Y'))
#define SWARF_POLAR_WORDS (SWARF_WORD ('@') | SWARF_WORD ('^'))
/* G and M words on one line: more than there are groups of them. */
#define SWARF_MAX_CODE_WORDS 40

typedef struct {
  char letter;
  double value;
} SwarfWord;

typedef struct {
  guint number; /* 0 for a named one. */
  char name[SWARF_NAME_SIZE];
} SwarfParameter;

typedef struct {
  SwarfParameter parameter;
  double value;
} SwarfAssignment;

typedef enum {
  SWARF_REMARK_MESSAGE,
  SWARF_REMARK_DEBUG,
  SWARF_REMARK_PRINT,
  SWARF_REMARK_ABORT,
  SWARF_REMARK_LOG, /* Its text starts with the command. */
} SwarfRemarkKind;

/* The text of a comment, which stays in its line. */
typedef struct {
  SwarfRemarkKind kind;
  const char *text;
  gsize length;
} SwarfRemark;

typedef struct _SwarfKeyword SwarfKeyword;

typedef struct {
  gboolean is_percent; /* The mark at either end of a program. */
  SwarfWords words;    /* All but G and M, which may repeat, and N and O, which mean nothing. */
  double values[SWARF_N_LETTERS];
  guint n_code_words;
  SwarfWord code_words[SWARF_MAX_CODE_WORDS];
  GArray *assignments; /* SwarfAssignment */
  GArray *remarks;     /* SwarfRemark: the comments that speak, such as (MSG, ...). */
  SwarfRemark comment; /* The last of any kind; its length is 0 if there is none. */
  const SwarfKeyword *keyword;
  const char *arguments; /* The rest of the line after the keyword. */
} SwarfBlock;

typedef struct {
  char text[48];
} SwarfWordText;

void swarf_block_init (SwarfBlock *self);
void swarf_block_clear (SwarfBlock *self);
/* Empties it for the next line. */
void swarf_block_reset (SwarfBlock *self);

static inline gboolean swarf_block_has (const SwarfBlock *self, char letter) {
  return (self->words & SWARF_WORD (letter)) != 0;
}

/* 0 for a word that is not there. */
static inline double swarf_block_get (const SwarfBlock *self, char letter) {
  return swarf_block_has (self, letter) ? self->values[SWARF_WORD_INDEX (letter)] : 0.0;
}

/* Whether a value is a whole number in that range, or as near to one as RS274/NGC asks. */
gboolean swarf_value_to_whole (double value, guint min, guint max, guint *whole);
/* Both fail on a value out of range, and leave `value` alone if the word is not there. */
gboolean swarf_block_get_whole (const SwarfBlock *self, char letter, guint min, guint max, guint *value,
                                GError **error);
gboolean swarf_block_get_unsigned (const SwarfBlock *self, char letter, double *value, GError **error);

/* For messages: "G38.2", "X-1.5". Use as `swarf_word_to_text (...).text`, within one expression. */
SwarfWordText swarf_word_to_text (char letter, double value);
/* The same for the first of `words`, which the block has. */
SwarfWordText swarf_block_word_to_text (const SwarfBlock *self, SwarfWords words);

/* The set must not be empty. */
static inline char swarf_words_get_first (SwarfWords words) {
  return (char)('@' + (__builtin_ctz (words) + 1) % SWARF_N_LETTERS);
}
