/* The part of Godot's extension interface (4.5 and later) that the bridge uses. */
#ifndef STEERING_GODOT_H
#define STEERING_GODOT_H

#include <stdint.h>
#include <stdlib.h>

#ifdef _WIN32
#define EXPORTED __declspec(dllexport)
#else
#define EXPORTED __attribute__((visibility("default")))
#endif

enum {
    TYPE_NIL = 0,
    TYPE_BOOL = 1,
    TYPE_INT = 2,
    TYPE_FLOAT = 3,
    TYPE_STRING = 4,
    TYPE_STRING_NAME = 21,
    TYPE_ARRAY = 28,
    TYPE_BYTES = 29,
    TYPE_INT32S = 30,
    TYPE_INT64S = 31,
    TYPE_FLOAT32S = 32,
    TYPE_FLOAT64S = 33,
    TYPE_VECTOR2S = 35,
    TYPE_VECTOR3S = 36
};

/* Room for a String, a StringName, an Array or a packed array. */
typedef struct {
    void *opaque[2];
} Value;

/* Room for a variant. All zeros is nil. */
typedef struct {
    uint64_t opaque[3];
} Variant;

typedef void (*Function)(void);
typedef Function (*Lookup)(const char *name);
typedef void (*Method)(void *self, const void *const *arguments, void *result, int32_t count);
typedef void (*Utility)(void *result, const void *const *arguments, int32_t count);
typedef void (*Constructor)(void *self, const void *const *arguments);
typedef void (*Destructor)(void *self);
typedef void (*ToVariant)(void *variant, void *value);
typedef void *(*Contents)(const void *variant);

typedef struct {
    uint32_t major, minor, patch, hex;
    const char *status, *build, *hash;
    uint64_t timestamp;
    const char *text;
} Version;

/* None of these is deprecated, because an engine can be built without such functions. */
#define GODOT_FUNCTIONS(X)                                                              \
    X(void, get_godot_version2, (Version *version))                                     \
    X(int, variant_get_type, (const void *variant))                                     \
    X(void, variant_destroy, (void *variant))                                           \
    X(Utility, variant_get_ptr_utility_function, (const Value *name, int64_t hash))     \
    X(void, variant_get_type_name, (int type, Value *name))                             \
    X(void, variant_stringify, (const void *variant, Value *text))                      \
    X(Contents, variant_get_ptr_internal_getter, (int type))                            \
    X(ToVariant, get_variant_from_type_constructor, (int type))                         \
    X(Constructor, variant_get_ptr_constructor, (int type, int32_t index))              \
    X(Destructor, variant_get_ptr_destructor, (int type))                               \
    X(Method, variant_get_ptr_builtin_method, (int type, const Value *name, int64_t hash)) \
    X(void, string_new_with_utf8_chars, (Value *text, const char *utf8))                \
    X(int64_t, string_to_utf8_chars, (const Value *text, char *utf8, int64_t room))     \
    X(void, string_name_new_with_utf8_chars, (Value *name, const char *utf8))           \
    X(void *, object_get_instance_from_id, (uint64_t id))                               \
    X(void, object_method_bind_ptrcall,                                                 \
      (const void *method, void *object, const void *const *arguments, void *result))   \
    X(void *, global_get_singleton, (const Value *name))                                \
    X(const void *, classdb_get_method_bind,                                            \
      (const Value *owner, const Value *name, int64_t hash))                            \
    X(void, classdb_register_extension_class_method,                                    \
      (void *library, const Value *name, const void *info))                             \
    X(void, classdb_unregister_extension_class, (void *library, const Value *name))

typedef struct {
    Lookup lookup;
    /* The main thread sets this, once, while Python may be running on another. */
    const volatile int *is_quitting;
    /* Godot's table of singletons has no lock, so the thread that starts Python must not read it. */
    void *class_db;
#define DECLARE(result, name, parameters) result(*name) parameters;
    GODOT_FUNCTIONS(DECLARE)
#undef DECLARE
} Godot;

/* What the binding offers the loader. `Start` returns NULL, or why it failed. */
typedef const char *(*Start)(const Godot *godot, const char *runtime, const char *editor);
typedef void (*Invoke)(const void *name, const void *arguments, void *result);

static inline void destroy(const Godot *godot, int type, Value *value) {
    godot->variant_get_ptr_destructor(type)(value);
}

/* Returns a String as UTF-8, which the caller frees, or NULL when memory has run out. */
static inline char *to_utf8(const Godot *godot, const Value *text) {
    int64_t length = godot->string_to_utf8_chars(text, NULL, 0);
    char *utf8 = malloc((size_t)length + 1);
    if (utf8) {
        godot->string_to_utf8_chars(text, utf8, length);
        utf8[length] = '\0';
    }
    return utf8;
}

/* Fills a nil variant with a String or a StringName. */
static inline void set_text(const Godot *godot, void *variant, int type, const char *utf8) {
    Value text;
    if (type == TYPE_STRING) {
        godot->string_new_with_utf8_chars(&text, utf8);
    } else {
        godot->string_name_new_with_utf8_chars(&text, utf8);
    }
    godot->get_variant_from_type_constructor(type)(variant, &text);
    destroy(godot, type, &text);
}

#endif
