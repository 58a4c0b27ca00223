/** What a keyword does in a declaration. */
export type Role =
  "type" | "tag" | "modifier" | "attribute" | "asm" | "typeof" | "assert" | "operator" | "noise";

export interface Keyword {
  /** One spelling for all its forms: `const` for `__const__`. */
  readonly name: string;
  readonly role: Role;
}

export type Keywords = ReadonlyMap<string, Keyword>;

type Table = Partial<Record<Role, string>>;

/** `a=b` reads `a` as `b`. */
const COMMON: Table = {
  type: `void char short int long float double signed unsigned _Bool _Complex __int128 _Float16
    __signed=signed __signed__=signed __complex__=_Complex __complex=_Complex __int128__=__int128`,
  tag: "struct union enum",
  modifier: `typedef extern static inline const volatile restrict _Atomic _Thread_local _Noreturn=noreturn
    __inline=inline __inline__=inline __const=const __const__=const __volatile=volatile __volatile__=volatile
    __restrict=restrict __restrict__=restrict __thread=_Thread_local`,
  attribute: "__attribute__ __attribute=__attribute__ __declspec _Alignas",
  asm: "asm __asm=asm __asm__=asm",
  typeof: "typeof __typeof=typeof __typeof__=typeof __typeof_unqual__=typeof_unqual",
  assert: "_Static_assert",
  operator: "sizeof _Alignof __alignof=_Alignof __alignof__=_Alignof",
  noise: "__extension__ register auto",
};

const GCC: Table = { type: "_Float32 _Float64 _Float128 _Float32x _Float64x" };

const CLANG: Table = {
  noise: "__cdecl __stdcall __fastcall __thiscall",
  modifier: `__vectorcall __regcall _Nonnull _Nullable _Null_unspecified=_Nullable
    _Nullable_result=_Nullable`,
};

const MICROSOFT: Table = {
  type: "__int8=char __int16=short __int32=int __int64",
  modifier: "__forceinline=inline _inline=inline",
  noise: "_cdecl _stdcall _fastcall __ptr64 __w64 __unaligned",
};

const C23: Table = {
  type: "bool=_Bool",
  modifier: "constexpr thread_local=_Thread_local",
  attribute: "alignas=_Alignas",
  typeof: "typeof_unqual",
  assert: "static_assert=_Static_assert",
  operator: "alignof=_Alignof true false",
};

/** The keywords of one compiler. To another, the same words may be ordinary names. */
export function keywordsFor({
  clang,
  microsoft,
  c23,
}: {
  clang: boolean;
  microsoft: boolean;
  c23: boolean;
}): Keywords {
  const keywords = new Map<string, Keyword>();
  for (const table of [COMMON, clang ? CLANG : GCC, microsoft ? MICROSOFT : {}, c23 ? C23 : {}]) {
    for (const [role, words] of Object.entries(table)) {
      for (const [word, name = word] of words.split(/\s+/).map((entry) => entry.split("="))) {
        keywords.set(word, { name, role: role as Role });
      }
    }
  }
  return keywords;
}
