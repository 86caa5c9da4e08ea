/* The sizes past which every tool refuses its input. */
#ifndef SUNKEEP_COMMON_LIMITS_H
#define SUNKEEP_COMMON_LIMITS_H

enum {
    MAX_LINE_BYTES = 4 << 20,
    MAX_FIELD_BYTES = 64 << 10,
    MAX_COLUMNS = 200000,
    MAX_HISTORY_ROWS = 20000000, /* 38 years of minutes */
    MAX_SAMPLES = 1000000,
    MAX_SCENARIO_CELLS = 100000000,
    MAX_STAGES = 200000,
    MAX_NODES = 1000, /* in one stage */
    MAX_LATTICE_NODES = 2000000,
    MAX_TRANSITIONS = 100000000,
    MAX_TREE_NODES = 200000,         /* exact mode and the deterministic equivalent */
    MAX_EQUIVALENT_ITEMS = 20000000, /* its columns, rows and entries */
    MAX_PATHS = 1000000000,
    MAX_ASSETS = 1000,
    MAX_STATES = 2000,
    MAX_NAME_BYTES = 255,
    MAX_MODEL_BYTES = 256 << 20,
    MAX_PROGRAM_ITEMS = 100000000, /* columns, rows and entries of all nodes of a model */
    MAX_MATHPROG_BYTES = 16 << 20,
    MAX_MATHPROG_STATEMENT = 10000, /* words and signs, outside the data section */
    MAX_MATHPROG_DEPTH = 100,
    MAX_JSON_DEPTH = 64,
    MAX_THREADS = 256,
};

#endif
