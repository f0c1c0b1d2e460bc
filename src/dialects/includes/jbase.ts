// The names of JBC.h.

const numbered = (prefix: string, first: number, names: string): Record<string, number> =>
  Object.fromEntries(names.split(/\s+/).map((name, index) => [prefix + name, first + index]));

export const IOCTL = {
  JIOCTL_COMMAND_FLUSH: 5,
  JIOCTL_COMMAND_GETSTATUS: 6,
  JIOCTL_COMMAND_SETSTATUS: 7,
  JIOCTL_COMMAND_CONVERT: 9,
  JIOCTL_COMMAND_FILESTATUS: 10,
  JIOCTL_COMMAND_FINDRECORD: 11,
  JIOCTL_COMMAND_HASH_RECORD: 15,
  JIOCTL_COMMAND_CHMOD: 21,
  JIOCTL_COMMAND_FINDRECORD_EXTENDED: 24,
  JIOCTL_COMMAND_SEQ_NO_DELIMITER: 60,
  JIOCTL_COMMAND_SEQ_CHANGE_DELIMITER: 61,
  JIOCTL_COMMAND_SEQ_CHANGE_RECORDSIZE: 62,
  JIOCTL_COMMAND_SEQ_CHANGE_PADCHAR: 63,
  JBC_COMMAND_GETFILENAME: 100,
  JBC_COMMAND_CHANGEFLAGS: 101,
} as const;

export const CRYPT = {
  JBASE_CRYPT_GENERAL: 0,
  JBASE_CRYPT_ROT13: 1,
  JBASE_CRYPT_XOR11: 2,
  JBASE_CRYPT_RC2: 3,
  JBASE_CRYPT_BASE64: 4,
  JBASE_CRYPT_DES: 5,
  JBASE_CRYPT_3DES: 6,
  JBASE_CRYPT_BLOWFISH: 7,
  JBASE_CRYPT_AES: 8,
  JBASE_SECUREHASH_SHA256: 32,
  JBASE_CRYPT_BASE64_MASK: 0x40000000,
} as const;

export const REGEXP = { REGEXP_EXTENDED: 1, REGEXP_ICASE: 2 } as const;

/** jCmdKeys.h. Only the last three numbers are known to be jBASE's own. */
// prettier-ignore
export const COMMAND_KEYS: Readonly<Record<string, number>> = {
  ...numbered("cmd_", 201, `back_tab backspace carriage_return change_case clear_end_line copy_character cursor_down cursor_left cursor_right
    cursor_up delete_char delete_line delete_word end_line error escape exit_record forward_tab indent_screen insert_line insert_space
    insert_sub_value insert_value mark_line next_indent next_locate prev_indent prev_locate repaint scroll_bottom scroll_down_half
    scroll_down_line scroll_down_page scroll_top scroll_up_half scroll_up_line start_line toggle_insert winsize`),
  ...Object.fromEntries(Array.from({ length: 32 }, (_, index) => [`cmd_key_f${index + 1}`, 301 + index])),
  cmd_scroll_up_page: 30,
  cmd_alpha_numeric: 101,
  cmd_timeout: 102,
};

const inBase64 = Object.entries(CRYPT).flatMap(([name, method]) =>
  /(RC2|DES|BLOWFISH|AES|SHA256)$/.test(name)
    ? [[`${name}_BASE64`, method | CRYPT.JBASE_CRYPT_BASE64_MASK] as const]
    : [],
);

export const JBC_H: Readonly<Record<string, string | number>> = {
  ...IOCTL,
  ...CRYPT,
  ...REGEXP,
  ...Object.fromEntries(inBase64),
  ...numbered(
    "TRIGGER_TYPE_",
    1,
    "PREWRITE POSTWRITE PREDELETE POSTDELETE PRECLEAR POSTCLEAR PREREAD POSTREAD POSTOPEN",
  ),
  ...numbered(
    "TRIGGER_TYPE_",
    1,
    "PRE_WRITE POST_WRITE PRE_DELETE POST_DELETE PRE_CLEAR POST_CLEAR PRE_READ POST_READ POST_OPEN",
  ),
  ...numbered(
    "USER_PROC_",
    1,
    "PORT_NUMBER NUM_PROGRAMS START_TIME PID ACCOUNT USER TERMINAL_JBASE TERMINAL_OS DATABASE TTY LANGUAGE",
  ),
  ...numbered("USER_PROC_", 41, "PROGRAM LINE_NUMBER SOURCE_NAME"),
  JBASE_RELEASE_4: 1,
  JBASE_RELEASE_4_1: 1,
  JBASE_RELEASE_5: 1,
};

/** jBASE sets these as variables, and programs do assign to them again. */
export const JBC_VARIABLES: Readonly<Record<string, string | number>> = {
  DIR_DELIM_CH: "/",
  DIR_SEP_CH: ":",
  MKDIR_CMD: "mkdir -m 0755 ",
  MOVE_CMD: "mv ",
  COPY_CMD: "cp ",
  RM_CMD: "rm -f ",
  RMDIR_CMD: "rm -rf ",
  NULL_DEVICE: "/dev/null",
  TO_NULL: "> /dev/null 2>&1",
  FILE_SUFFIX_LIB: ".a",
  FILE_SUFFIX_OBJ: ".o",
  FILE_SUFFIX_OBJ_LEN: 2,
  FILE_SUFFIX_SO: ".so",
  JBC_COMODIR: "&COMO&",
};
