/* What the parts of the model parser share. Each file calls only those listed before it, and
 * compile.c runs them all. A function that returns false, NULL or EF_NONE in place of a result has
 * set `status` and the error; only the first mistake is kept. */
#ifndef EPIFIT_MODEL_PARSER_H
#define EPIFIT_MODEL_PARSER_H

#include "model/graph.h"
#include "model/lexer.h"
#include "model/messages.h"
#include "model/model.h"

enum {
    EF_MAX_SYMBOLS = 2048,
    EF_MAX_FLOWS = 2048,
    EF_MAX_GROUPS = 24
};

typedef enum {
    EF_SYMBOL_COMPARTMENT,
    EF_SYMBOL_PARAMETER,
    EF_SYMBOL_DEFINITION
} ef_symbol_kind;

typedef struct {
    char name[EF_NAME_SIZE]; /* with its groups: "S_10" */
    const ef_token *token;   /* where it was declared, which the groups of one name share */
    ef_symbol_kind kind;
    int index; /* of the compartment, the parameter or the definition's node */
} ef_symbol;

/* A name as it was written. */
typedef struct {
    const ef_token *token;
    char name[EF_NAME_SIZE];
} ef_name;

typedef struct {
    const ef_token *token;
    int from; /* a declared compartment, or EF_NONE for the outside */
    int to;
    int source; /* the last stage of `from` */
    int rate;
    int imported; /* the rate with importation added */
    bool infection;
    unsigned counted; /* bit k is set when series k counts it */
} ef_flow;

typedef struct {
    epifit_model *model;
    epifit_error *error;
    epifit_status status;
    ef_tokens tokens;
    const ef_token *at;
    ef_graph graph;
    ef_arena arena; /* holds the symbols and the flows */

    int symbol_count;
    ef_symbol *symbols;
    const ef_token *family[EF_MAX_COMPARTMENTS]; /* where each compartment was declared */
    struct {
        const ef_token *token; /* of a declared compartment's `stages` line, if it has one */
        int next;              /* the following stage, or 0 */
        int progress;          /* the node of the flow to it */
    } chain[EF_MAX_COMPARTMENTS];
    int flow_count;
    ef_flow *flows;
    bool stated[EF_ROLE_COUNT];

    int group_count;
    const ef_token *groups[EF_MAX_GROUPS];
    int i; /* the groups that [i] and [j] stand for now, or EF_NONE */
    int j;
    bool used_j;
    int observing; /* the series whose expression is being read, or EF_NONE */
    bool used_flow;
    int depth;
    int operand_count;
} ef_parser;

/* parser.c */
bool ef_parser_fail(ef_parser *self, const ef_token *at, ef_value message);
bool ef_parser_no_memory(ef_parser *self);
/* Fails, saying what should stand at the next token: one of the want_ phrases. */
bool ef_parser_expected(ef_parser *self, ef_value wanted);
/* Passes over the next token if it is of that kind, or is that word. */
bool ef_parser_accept(ef_parser *self, int kind);
bool ef_parser_accept_word(ef_parser *self, const char *word);
/* Fails at `at` when the graph has failed. */
bool ef_parser_built(ef_parser *self, const ef_token *at);

/* symbols.c */
/* The function of that name, or EF_OP_CONSTANT when there is none. */
ef_op ef_find_function(const ef_token *token);
bool ef_parse_name(ef_parser *self, ef_name *name);
bool ef_declare(ef_parser *self, const ef_name *name, ef_symbol_kind kind, int index);
const ef_symbol *ef_parse_symbol(ef_parser *self);
/* The index of the compartment or parameter that is named next. */
int ef_parse_reference(ef_parser *self, ef_symbol_kind kind);
/* "A -> B", "A ->" or "-> B". */
bool ef_parse_ends(ef_parser *self, int *from, int *to);

/* stages.c */
bool ef_add_stages(ef_parser *self, const ef_token *at, int compartment, double count);
/* The people in a declared compartment, over all its stages. */
int ef_state_node(ef_parser *self, int compartment);
/* Makes flows leave from the last stage, and adds those that lead from one stage to the next. */
bool ef_connect_stages(ef_parser *self);

/* expression.c */
int ef_parse_expression(ef_parser *self);
bool ef_parse_constant(ef_parser *self, double *value);

/* statements.c */
typedef enum {
    EF_PASS_GROUPS,
    EF_PASS_NAMES,
    EF_PASS_INFECTED,
    EF_PASS_STAGES,
    EF_PASS_DEFINITIONS,
    EF_PASS_STRUCTURE,
    EF_PASS_OBSERVATIONS
} ef_pass;

/* Reads the statements of one pass, so that their order in the file does not matter. */
bool ef_parse_pass(ef_parser *self, ef_pass pass);

/* infer.c */
/* The infections and the susceptible, which importation needs before observations are read. */
void ef_infer_infections(ef_parser *self);
bool ef_infer_roles(ef_parser *self);
/* Once the program is complete: who is latent or infectious, and which rates set those periods. */
bool ef_infer_phases(ef_parser *self);

#endif
