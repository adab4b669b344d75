/* The library that Godot loads. It registers the class SteeringBridge, with three static methods:
 *
 *     start(python_library, binding_library, runtime_folder, editor_folder)
 *     invoke(name, arguments)
 *     abandon(), which makes a start on another thread fail soon
 *
 * The first two report a failure by returning its message as a StringName, a type that no result has.
 * The loader links to nothing of Python's, so that it can say why Python would not load.
 */
#include <stdio.h>

#include "godot.h"
#include "names.h"

#ifdef _WIN32
#include <windows.h>
#else
#include <dlfcn.h>
#include <fcntl.h>
#include <pthread.h>
#include <sys/stat.h>
#include <unistd.h>
#endif

enum { LEVEL_SCENE = 2, STATIC_VARARG_METHOD = 1 | 16 | 32, START_ARGUMENTS = 4 };
enum { GODOT_4_7 = 0x040700 };

typedef struct {
    int minimum_level;
    void *user_data;
    void (*initialize)(void *user_data, int level);
    void (*deinitialize)(void *user_data, int level);
} Initialization;

/* Versions 5 and 6 of the function that registers a class take the same fields. */
typedef struct {
    uint8_t is_virtual, is_abstract, is_exposed, is_runtime;
    void *unused[19];
} ClassInfo;

typedef void (*Registration)(void *library, const Value *name, const Value *parent,
                             const ClassInfo *info);

typedef void (*Call)(void *user_data, void *instance, const void *const *arguments, int64_t count,
                     void *result, void *error);

typedef struct {
    const Value *name;
    void *user_data;
    Call call;
    void *typed_call;
    uint32_t flags;
    uint8_t has_result;
    void *result_info;
    int result_metadata;
    uint32_t argument_count;
    void *argument_info, *argument_metadata;
    uint32_t default_count;
    void *defaults;
} MethodInfo;

static Godot godot;
static Registration register_class;
static Invoke binding_invoke;
static Function binding_keep_thread;
static volatile int is_quitting;
static char failure[2048];

/* Libraries are never closed: neither Python nor NumPy survives being unloaded. */
#ifdef _WIN32
static void *open_library(const char *path) {
    static wchar_t wide[32768];
    HMODULE library = NULL;
    if (MultiByteToWideChar(CP_UTF8, 0, path, -1, wide, sizeof wide / sizeof *wide)) {
        for (wchar_t *letter = wide; *letter; letter++) {
            if (*letter == L'/') *letter = L'\\';
        }
        library = LoadLibraryExW(
            wide, NULL, LOAD_LIBRARY_SEARCH_DLL_LOAD_DIR | LOAD_LIBRARY_SEARCH_DEFAULT_DIRS);
    }
    if (!library) {
        snprintf(failure, sizeof failure, "%s: Windows error %lu", path, GetLastError());
    }
    return library;
}

static Function find_function(void *library, const char *name) {
    return (Function)GetProcAddress((HMODULE)library, name);
}

static uintptr_t this_thread(void) { return GetCurrentThreadId(); }

/* Windows does not give a missing standard handle to the next file that is opened. */
static void fill_missing_streams(void) {}
#else
static void *open_library(const char *path) {
    /* Extension modules look for Python's functions among the global symbols. */
    void *library = dlopen(path, RTLD_NOW | RTLD_GLOBAL | RTLD_NODELETE);
    if (!library) snprintf(failure, sizeof failure, "%s", dlerror());
    return library;
}

static Function find_function(void *library, const char *name) {
    return (Function)dlsym(library, name);
}

static uintptr_t this_thread(void) { return (uintptr_t)pthread_self(); }

/* A file that took the number of a closed stream would receive all that is printed, so the null
 * device takes it first. It also replaces a directory that was given as the input: nothing can read
 * that, and Python would refuse to start. A directory that the game has opened closes on exec. */
static void fill_missing_streams(void) {
    int null;
    do null = open("/dev/null", O_RDWR);
    while (null >= 0 && null <= STDERR_FILENO);
    if (null < 0) return;
    struct stat input;
    int is_directory = !fstat(STDIN_FILENO, &input) && S_ISDIR(input.st_mode);
    if (is_directory && !(fcntl(STDIN_FILENO, F_GETFD) & FD_CLOEXEC)) dup2(null, STDIN_FILENO);
    close(null);
}
#endif

static uintptr_t main_thread;

static const char *start_python(char *const paths[START_ARGUMENTS]) {
    void *binding = open_library(paths[0]) ? open_library(paths[1]) : NULL;
    if (!binding) return failure;
    Start binding_start = (Start)find_function(binding, "steering_start");
    binding_keep_thread = find_function(binding, "steering_keep_thread");
    if (!binding_start || !binding_keep_thread) return "the binding library is not the addon's own";
    const char *problem = binding_start(&godot, paths[2], paths[3]);
    if (!problem) binding_invoke = (Invoke)find_function(binding, "steering_invoke");
    return problem;
}

static void start(void *user_data, void *instance, const void *const *arguments, int64_t count,
                  void *result, void *error) {
    (void)user_data, (void)instance, (void)error;
    if (binding_invoke) return;
    char *paths[START_ARGUMENTS] = {NULL};
    const char *problem = NULL;
    for (int i = 0; i < START_ARGUMENTS; i++) {
        if (count == START_ARGUMENTS && godot.variant_get_type(arguments[i]) == TYPE_STRING) {
            Contents text = godot.variant_get_ptr_internal_getter(TYPE_STRING);
            paths[i] = to_utf8(&godot, text(arguments[i]));
        }
        if (!paths[i]) problem = "start takes four paths";
    }
    if (!problem) problem = start_python(paths);
    if (problem) set_text(&godot, result, TYPE_STRING_NAME, problem);
    for (int i = 0; i < START_ARGUMENTS; i++) free(paths[i]);
}

static void invoke(void *user_data, void *instance, const void *const *arguments, int64_t count,
                   void *result, void *error) {
    (void)user_data, (void)instance, (void)error;
    if (!binding_invoke) {
        set_text(&godot, result, TYPE_STRING_NAME, "Python has not been started");
    } else if (count != 2 || godot.variant_get_type(arguments[1]) != TYPE_ARRAY) {
        set_text(&godot, result, TYPE_STRING_NAME, "invoke takes a name and an Array");
    } else {
        static int is_kept;
        if (this_thread() == main_thread && !is_kept) {
            is_kept = 1;
            binding_keep_thread();
        }
        binding_invoke(arguments[0], arguments[1], result);
    }
}

static void abandon(void *user_data, void *instance, const void *const *arguments, int64_t count,
                    void *result, void *error) {
    (void)user_data, (void)instance, (void)arguments, (void)count, (void)result, (void)error;
    is_quitting = 1;
}

static void add_method(void *library, const Value *class_name, const char *text, Call call) {
    Value name;
    godot.string_name_new_with_utf8_chars(&name, text);
    MethodInfo info = {.name = &name, .call = call, .flags = STATIC_VARARG_METHOD};
    godot.classdb_register_extension_class_method(library, class_name, &info);
    destroy(&godot, TYPE_STRING_NAME, &name);
}

static Value class_name;

static void initialize(void *library, int level) {
    if (level != LEVEL_SCENE) return;
    main_thread = this_thread();
    is_quitting = 0;
    fill_missing_streams();
    Value singleton, parent;
    godot.string_name_new_with_utf8_chars(&singleton, "ClassDB");
    godot.class_db = godot.global_get_singleton(&singleton);
    destroy(&godot, TYPE_STRING_NAME, &singleton);
    ClassInfo info = {.is_abstract = 1, .is_exposed = 1};
    godot.string_name_new_with_utf8_chars(&class_name, NAME_NATIVE_CLASS);
    godot.string_name_new_with_utf8_chars(&parent, "Object");
    register_class(library, &class_name, &parent, &info);
    destroy(&godot, TYPE_STRING_NAME, &parent);
    add_method(library, &class_name, "start", start);
    add_method(library, &class_name, "invoke", invoke);
    add_method(library, &class_name, "abandon", abandon);
}

static void deinitialize(void *library, int level) {
    if (level != LEVEL_SCENE) return;
    is_quitting = 1;
    godot.classdb_unregister_extension_class(library, &class_name);
    destroy(&godot, TYPE_STRING_NAME, &class_name);
}

EXPORTED uint8_t steering_entry(Lookup lookup, void *library, Initialization *initialization) {
    godot.lookup = lookup;
    godot.is_quitting = &is_quitting;
#define FETCH(result, name, parameters) \
    if (!(godot.name = (result(*) parameters)lookup(#name))) return 0;
    GODOT_FUNCTIONS(FETCH)
#undef FETCH
    /* Godot prints an error when it is asked for a function that it lacks, so the version decides. */
    Version version;
    godot.get_godot_version2(&version);
    register_class = (Registration)lookup(version.hex >= GODOT_4_7
                                              ? "classdb_register_extension_class6"
                                              : "classdb_register_extension_class5");
    if (!register_class) return 0;
    *initialization = (Initialization){LEVEL_SCENE, library, initialize, deinitialize};
    return 1;
}
