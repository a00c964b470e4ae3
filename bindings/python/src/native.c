/* epifit._native: one call of epifit/call.h, from bytes to lists. _native.pyi has the contract. */
#define Py_LIMITED_API 0x030A0000
#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include <epifit/call.h>

#include <gsl/gsl_errno.h>
#include <pthread.h>

/* GSL's handler belongs to the process, so it is off from the first running call to the last. The
 * interpreter's lock guards both variables. */
static size_t running_calls;
static gsl_error_handler_t *hosts_handler;

static void enter_gsl(void)
{
    if (running_calls++ == 0)
        hosts_handler = gsl_set_error_handler_off();
}

static void leave_gsl(void)
{
    if (running_calls > 0 && --running_calls == 0)
        gsl_set_error_handler(hosts_handler);
}

/* The calls of other threads do not go on in the child of a fork. */
static void forget_calls(void)
{
    while (running_calls > 0)
        leave_gsl();
}

typedef struct {
    PyThreadState *thread;
    int handles_signals;
} caller;

/* Runs Python's signal handlers, and leaves set what they raise. */
static bool is_interrupted(void *context)
{
    caller *self = context;
    if (!self->handles_signals)
        return false;
    PyEval_RestoreThread(self->thread);
    bool raised = PyErr_Occurred() || PyErr_CheckSignals() != 0;
    self->thread = PyEval_SaveThread();
    return raised;
}

static bool run_unlocked(epifit_call *call, int handles_signals)
{
    enter_gsl();
    caller self = {PyEval_SaveThread(), handles_signals};
    epifit_status status = epifit_call_run(call, is_interrupted, &self);
    PyEval_RestoreThread(self.thread);
    leave_gsl();
    if (!PyErr_Occurred() && status != EPIFIT_OK && !epifit_call_table(call, 0))
        PyErr_NoMemory();
    return !PyErr_Occurred();
}

/* A pointer to each text that ends within the bytes. The caller frees them with PyMem_Free. */
static const char **split_texts(const char *bytes, size_t size, size_t *count)
{
    *count = 0;
    for (size_t i = 0; i < size; i++)
        *count += bytes[i] == '\0';
    const char **texts = PyMem_Calloc(*count + 1, sizeof *texts);
    for (size_t i = 0; texts && i < *count; i++, bytes += strlen(bytes) + 1)
        texts[i] = bytes;
    return texts;
}

/* The call borrows from `entry`, and from what is left in `owned`. */
static bool add_entry(epifit_call *call, PyObject *entry, const char ***owned)
{
    int is_column = 0;
    int type = 0;
    const char *option = NULL;
    const char *name = NULL;
    const char *bytes = NULL;
    Py_ssize_t size = 0;
    if (!PyArg_ParseTuple(entry, "pzziy#", &is_column, &option, &name, &type, &bytes, &size))
        return false;
    size_t count = (size_t)size / sizeof(double);
    const void *values = bytes;
    if (type == EPIFIT_TEXTS)
        values = *owned = split_texts(bytes, (size_t)size, &count);
    if (!values) {
        PyErr_NoMemory();
        return false;
    }
    (is_column ? epifit_call_add_column : epifit_call_set)(call, option, name, (epifit_type)type,
                                                           values, count);
    return true;
}

static PyObject *from_text(const char *text)
{
    return text ? PyUnicode_DecodeUTF8(text, (Py_ssize_t)strlen(text), "replace")
                : Py_NewRef(Py_None);
}

static PyObject *from_texts(const char *const *texts, Py_ssize_t count)
{
    PyObject *list = PyList_New(count);
    PyObject *item = NULL;
    for (Py_ssize_t i = 0; list && i < count; i++) {
        item = i > 0 && texts[i] == texts[i - 1] ? Py_NewRef(item) : from_text(texts[i]);
        if (!item || PyList_SetItem(list, i, item) != 0)
            Py_CLEAR(list);
    }
    return list;
}

/* Takes over `value`, which is NULL after a failure. A failure clears the dictionary. */
static void put(PyObject **dictionary, const char *name, PyObject *value)
{
    PyObject *key = value ? from_text(name) : NULL;
    if (!key || PyDict_SetItem(*dictionary, key, value) != 0)
        Py_CLEAR(*dictionary);
    Py_XDECREF(key);
    Py_XDECREF(value);
}

static PyObject *from_column(epifit_type type, const void *values, Py_ssize_t rows)
{
    PyObject *content = type == EPIFIT_TEXTS
                            ? from_texts(values, rows)
                            : PyBytes_FromStringAndSize(values, rows * (Py_ssize_t)sizeof(double));
    return content ? Py_BuildValue("iN", (int)type, content) : NULL;
}

static PyObject *from_table(const epifit_table *table)
{
    PyObject *columns = PyList_New(0);
    epifit_type type = EPIFIT_TEXTS;
    const void *values = NULL;
    const char *name = NULL;
    for (size_t i = 0; columns && (name = epifit_table_column(table, i, &type, &values)); i++) {
        PyObject *content = from_column(type, values, (Py_ssize_t)epifit_table_rows(table));
        PyObject *column = content ? Py_BuildValue("sN", name, content) : NULL;
        if (!column || PyList_Append(columns, column) != 0)
            Py_CLEAR(columns);
        Py_XDECREF(column);
    }
    return columns;
}

static PyObject *from_call(const epifit_call *call)
{
    PyObject *tables = PyDict_New();
    const epifit_table *table = NULL;
    for (size_t i = 0; tables && (table = epifit_call_table(call, i)); i++)
        put(&tables, epifit_table_name(table), from_table(table));
    return tables;
}

static PyObject *run(PyObject *module, PyObject *arguments)
{
    (void)module;
    const char *command = NULL;
    PyObject *entries = NULL;
    int handles_signals = 0;
    if (!PyArg_ParseTuple(arguments, "sO!p", &command, &PyTuple_Type, &entries, &handles_signals))
        return NULL;
    Py_ssize_t count = PyTuple_Size(entries);
    const char ***owned = PyMem_Calloc((size_t)count + 1, sizeof *owned);
    if (!owned)
        return PyErr_NoMemory();
    epifit_call *call = epifit_call_create(command, EPIFIT_SYNTAX_PYTHON);
    bool ready = true;
    for (Py_ssize_t i = 0; ready && i < count; i++)
        ready = add_entry(call, PyTuple_GetItem(entries, i), &owned[i]);
    PyObject *tables = ready && run_unlocked(call, handles_signals) ? from_call(call) : NULL;
    epifit_call_free(call);
    for (Py_ssize_t i = 0; i < count; i++)
        PyMem_Free(owned[i]);
    PyMem_Free(owned);
    return tables;
}

PyMODINIT_FUNC PyInit__native(void);

PyMODINIT_FUNC PyInit__native(void)
{
    static PyMethodDef methods[] = {{"run", run, METH_VARARGS, NULL}, {0}};
    static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "epifit._native",
                                     .m_size = -1, .m_methods = methods};
    if (pthread_atfork(NULL, NULL, forget_calls) != 0)
        return PyErr_NoMemory();
    PyObject *module = PyModule_Create(&definition);
    if (module && PyModule_AddStringConstant(module, "version", epifit_version()) != 0)
        Py_CLEAR(module);
    return module;
}
