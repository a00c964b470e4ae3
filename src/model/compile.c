/* From text to a model: the passes, and the equations that the flows add up to. */
#include "model/parser.h"

#include <stdlib.h>
#include <string.h>

static bool check_compartments(ef_parser *self)
{
    epifit_model *model = self->model;
    if (model->compartment_count == 0)
        return ef_parser_fail(self, self->tokens.items, MSG_no_compartments());
    for (int c = 0; model->declared_count == 1 && c < model->compartment_count; c++)
        model->compartments[c].infected = true;
    for (int c = 0; c < model->compartment_count; c++)
        if (model->compartments[c].infected)
            return true;
    return ef_parser_fail(self, self->family[0], MSG_no_infected());
}

/* Importation joins the first infection that leaves each susceptible compartment. In a model of
 * plain growth it joins the first flow from the outside. */
static void add_importation(ef_parser *self)
{
    ef_graph *graph = &self->graph;
    const epifit_model *model = self->model;
    bool joined[EF_MAX_COMPARTMENTS] = {false};
    int rate = ef_build_input(graph, EF_OP_PARAMETER, model->parameter_count, EF_USES_PARAMETER);
    int people = ef_build_input(graph, EF_OP_POPULATION, 0, EF_USES_POPULATION);
    int each = ef_build(graph, EF_OP_DIVIDE, rate, people);
    bool growth = model->compartments[0].infected;
    for (int f = 0; f < self->flow_count; f++) {
        ef_flow *flow = &self->flows[f];
        int from = flow->from;
        if (growth && from == EF_NONE && model->compartments[flow->to].infected) {
            flow->imported = ef_build(graph, EF_OP_ADD, flow->rate, rate);
            return;
        }
        if (!flow->infection || from == EF_NONE || joined[from] ||
            model->compartments[from].susceptible_share == 0)
            continue;
        joined[from] = true;
        int imported = ef_build(graph, EF_OP_MULTIPLY, each, ef_state_node(self, from));
        flow->imported = ef_build(graph, EF_OP_ADD, flow->rate, imported);
    }
}

static void sum_flows(ef_parser *self, int compartment)
{
    ef_graph *graph = &self->graph;
    int zero = ef_build_constant(graph, 0);
    int change = zero;
    int infection = zero;
    for (int f = 0; f < self->flow_count; f++) {
        const ef_flow *flow = &self->flows[f];
        if (flow->to == compartment)
            change = ef_build(graph, EF_OP_ADD, change, flow->imported);
        if (flow->to == compartment && flow->infection)
            infection = ef_build(graph, EF_OP_ADD, infection, flow->rate);
    }
    for (int f = 0; f < self->flow_count; f++)
        if (self->flows[f].source == compartment)
            change = ef_build(graph, EF_OP_SUBTRACT, change, self->flows[f].imported);
    for (int c = 0; c < self->model->compartment_count; c++)
        if (self->chain[c].next && (c == compartment || self->chain[c].next == compartment))
            change = ef_build(graph, c == compartment ? EF_OP_SUBTRACT : EF_OP_ADD, change,
                              self->chain[c].progress);
    self->model->program.derivative[compartment] = change;
    self->model->program.infection[compartment] = infection == zero ? EF_NONE : infection;
}

static void list_events(const ef_parser *self, ef_program *program)
{
    for (const ef_flow *flow = self->flows; flow < self->flows + self->flow_count; flow++)
        program->events[program->event_count++] =
            (ef_event){flow->source, flow->to, flow->imported, flow->counted};
    for (int c = 0; c < self->model->compartment_count; c++)
        if (self->chain[c].next)
            program->events[program->event_count++] =
                (ef_event){c, self->chain[c].next, self->chain[c].progress, 0};
}

static bool assemble(ef_parser *self)
{
    epifit_model *model = self->model;
    ef_program *program = &model->program;
    program->derivative = EF_TAKE(&model->arena, int, model->compartment_count);
    program->infection = EF_TAKE(&model->arena, int, model->compartment_count);
    program->events = EF_TAKE(&model->arena, ef_event, self->flow_count + model->compartment_count);
    if (model->arena.failed)
        return ef_parser_no_memory(self);
    list_events(self, program);
    for (int c = 0; c < model->compartment_count; c++)
        sum_flows(self, c);
    if (!ef_parser_built(self, self->family[0]))
        return false;
    for (int f = 0; f < self->flow_count; f++)
        model->uses_time |= (self->graph.nodes[self->flows[f].rate].uses & EF_USES_TIME) != 0;
    for (int c = 0; c < model->compartment_count; c++)
        if (self->graph.nodes[program->derivative[c]].uses & EF_USES_POPULATION ||
            model->compartments[c].susceptible_share > 0)
            model->uses_population = true;
    return ef_graph_finish(&self->graph, program, model->compartment_count, &model->arena) ||
           ef_parser_no_memory(self);
}

/* A token declares at most one thing for each pair of groups. */
static size_t room_for(const ef_parser *self, size_t limit)
{
    size_t groups = self->group_count > 0 ? (size_t)self->group_count : 1;
    size_t most = self->tokens.count * groups * groups;
    return most < limit ? most : limit;
}

static bool make_room(ef_parser *self)
{
    epifit_model *model = self->model;
    self->symbols = EF_TAKE(&self->arena, ef_symbol, room_for(self, EF_MAX_SYMBOLS));
    self->flows = EF_TAKE(&self->arena, ef_flow, room_for(self, EF_MAX_FLOWS));
    model->parameters = EF_TAKE(&model->arena, ef_parameter, room_for(self, EF_MAX_PARAMETERS));
    return (self->symbols && self->flows && model->parameters) || ef_parser_no_memory(self);
}

static bool parse(ef_parser *self)
{
    if (!ef_parse_pass(self, EF_PASS_GROUPS) || !make_room(self) ||
        !ef_parse_pass(self, EF_PASS_NAMES) || !ef_parse_pass(self, EF_PASS_INFECTED) ||
        !ef_parse_pass(self, EF_PASS_STAGES) || !ef_parse_pass(self, EF_PASS_DEFINITIONS) ||
        !ef_parse_pass(self, EF_PASS_STRUCTURE))
        return false;
    if (self->flow_count == 0 && self->model->compartment_count > 0)
        return ef_parser_fail(self, self->family[0], MSG_no_flows());
    if (!check_compartments(self))
        return false;
    ef_infer_infections(self);
    if (!ef_connect_stages(self))
        return false;
    add_importation(self);
    return ef_parser_built(self, self->family[0]) && ef_parse_pass(self, EF_PASS_OBSERVATIONS) &&
           ef_infer_roles(self) && assemble(self) && ef_infer_phases(self);
}

/* The model's first line describes it, if that is a comment. */
static epifit_status read_text(ef_parser *self, const char *text, size_t length)
{
    epifit_model *model = self->model;
    if (length > EF_MAX_TEXT) {
        ef_parser_fail(self, &(ef_token){0}, MSG_too_large_text(EF_MAX_TEXT >> 10));
        return self->status;
    }
    ef_buffer decoded = {0};
    epifit_status status = ef_model_decode(text, length, model->name, &decoded, self->error);
    model->text = decoded.data;
    if (status == EPIFIT_OK)
        status = ef_tokenize(model->text, model->name, &self->tokens, self->error);
    if (status != EPIFIT_OK)
        return status;
    const ef_token *first = self->tokens.items;
    model->description = ef_arena_string(&model->arena, first->text,
                                         first->kind == EF_TOKEN_END ? (size_t)first->length : 0);
    return model->description ? EPIFIT_OK : ef_out_of_memory(self->error);
}

static epifit_model *create_model(const char *name)
{
    epifit_model *model = calloc(1, sizeof *model);
    if (!model)
        return NULL;
    model->transmission = model->recovery = model->latency = model->reporting = EF_NONE;
    for (int k = 0; k < EPIFIT_SERIES_COUNT; k++)
        model->program.observation[k] = EF_NONE;
    model->name = ef_arena_string(&model->arena, name, strlen(name));
    model->compartments = EF_TAKE(&model->arena, ef_compartment, EF_MAX_COMPARTMENTS);
    if (!model->arena.failed)
        return model;
    epifit_model_free(model);
    return NULL;
}

epifit_status epifit_model_parse(const char *text, size_t length, const char *origin,
                                 epifit_model **model, epifit_error *error)
{
    *model = NULL;
    ef_parser *self = calloc(1, sizeof *self);
    if (!self)
        return ef_out_of_memory(error);
    self->error = error;
    self->i = self->j = self->observing = EF_NONE;
    self->model = create_model(origin ? origin : "model");
    self->status = self->model ? read_text(self, text, length) : ef_out_of_memory(error);
    if (self->status == EPIFIT_OK && parse(self))
        *model = self->model;
    else
        epifit_model_free(self->model);
    epifit_status status = self->status;
    free(self->tokens.items);
    ef_graph_free(&self->graph);
    ef_arena_free(&self->arena);
    free(self);
    return status;
}
