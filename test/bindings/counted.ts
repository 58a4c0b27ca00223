// A library that counts its objects, notices any use of a dead one, and reuses addresses at once.
export const header = `
typedef struct ctx ctx; typedef struct node node; typedef struct cursor cursor;
typedef int (*visitor)(int value);
int live(void); int faults(void); const char *order(void); void clear_order(void);
ctx *ctx_new(void); void ctx_free(ctx *c); void ctx_free_text(ctx *c, void *text);
node *node_new(ctx *c, int value); void node_free(ctx *c, node *n); void node_free_later(node *n);
int node_value(const node *n); char *node_text(node *n);
int node_adopt(node *parent, node *child, int fail); int node_offer(node *parent, node *child, int fail);
node *node_child(node *parent); node *node_detach(node *parent);
node *node_join(ctx *c, node **parts, int count, int fail); node *node_renew(node *old);
void node_watch(node *n, visitor watcher); int node_notify(node *n);
void node_label(node *n, const char *label, const int *weights, int count); int node_weigh(node *n);
cursor *cursor_open(node *n); void cursor_close(cursor *k); int cursor_value(cursor *k);`;

export const source = `
enum { DEAD, CTX, NODE, CURSOR, MOST = 4096 };
struct node {
  int kind, value, users, count; node *context, *target, *first, *next, *owner;
  visitor watcher; const char *label; const int *weights;
};
static node all[MOST]; static int alive, bad, length; static char ended[MOST];
int live(void) { return alive; } int faults(void) { return bad; }
const char *order(void) { return ended; } void clear_order(void) { ended[length = 0] = 0; }
static node *use(const void *p, int kind) { node *n = (node *)p; bad += n->kind != kind; return n; }
static void *make(int kind, int value, node *context) {
  node *n = all; while (n->kind) n++;
  if (context) use(context, CTX)->users++;
  alive++; *n = (node){ kind, value, .context = context }; return n;
}
static void end(void *p, int kind) {
  node *n = use(p, kind); if (n->kind != kind) return;
  for (node *child = n->first, *next; child; child = next) next = child->next, child->owner = 0, end(child, NODE);
  if (n->watcher) n->watcher(-1);
  bad += n->users != 0 || n->owner != 0;
  if (n->context) use(n->context, CTX)->users--;
  if (n->target) use(n->target, NODE)->users--;
  if (length < MOST - 1) ended[length++] = " xnk"[kind], ended[length] = 0;
  alive--; n->kind = DEAD;
}
ctx *ctx_new(void) { return make(CTX, 0, 0); }
void ctx_free(ctx *c) { end(c, CTX); }
void ctx_free_text(ctx *c, void *text) { use(c, CTX); alive--; free(text); }
node *node_new(ctx *c, int value) { return make(NODE, value, (node *)c); }
void node_free(ctx *c, node *n) { use(c, CTX); end(n, NODE); }
void node_free_later(node *n) { end(n, NODE); }
int node_value(const node *n) { return use(n, NODE)->value; }
char *node_text(node *n) { char *text = malloc(16); alive++; sprintf(text, "#%d", node_value(n)); return text; }
static void link_to(node *parent, node *child) {
  bad += use(child, NODE)->owner != 0;
  child->owner = parent; child->next = use(parent, NODE)->first; parent->first = child;
}
int node_offer(node *parent, node *child, int fail) { if (!fail) link_to(parent, child); return fail; }
int node_adopt(node *parent, node *child, int fail) { if (fail) end(child, NODE); return node_offer(parent, child, fail); }
node *node_child(node *parent) {
  if (!use(parent, NODE)->first) link_to(parent, make(NODE, 7, parent->context));
  return parent->first;
}
node *node_detach(node *parent) { node *n = node_child(parent); parent->first = n->next; n->owner = 0; return n; }
node *node_join(ctx *c, node **parts, int count, int fail) {
  node *n = node_new(c, count);
  for (int i = 0; i < count; i++) link_to(n, parts[i]);
  if (fail) end(n, NODE);
  return fail ? 0 : n;
}
node *node_renew(node *old) { node was = *old; end(old, NODE); return make(NODE, was.value + 1, was.context); }
void node_watch(node *n, visitor watcher) { use(n, NODE)->watcher = watcher; }
int node_notify(node *n) { int answer = n->watcher ? n->watcher(node_value(n)) : 0; use(n, NODE); return answer; }
void node_label(node *n, const char *label, const int *weights, int count) { n->label = label; n->weights = weights; n->count = count; }
int node_weigh(node *n) { int sum = atoi(n->label); for (int i = 0; i < n->count; i++) sum += n->weights[i]; return sum; }
cursor *cursor_open(node *n) { node *k = make(CURSOR, 0, 0); k->target = use(n, NODE); n->users++; return (cursor *)k; }
void cursor_close(cursor *k) { end(k, CURSOR); }
int cursor_value(cursor *k) { return node_value(use(k, CURSOR)->target); }`;

export const config = {
  handles: {
    Ctx: { type: "ctx *", close: "ctx_free", finalize: true },
    Node: { type: "node *", close: ["node_free", "node_free_later"], finalize: true },
    Cursor: { type: "cursor *", close: "cursor_close", parent: "Node", finalize: true },
  },
  parameters: [
    { function: "node_adopt", name: "child", as: "handle", owner: "parent" },
    { function: "node_offer", name: "child", as: "handle", owner: "parent", freeOnFailure: true },
    { name: "parts", as: "input", length: "count", owner: "return" },
    { name: "old", as: "consumed" },
    { name: "watcher", as: "callback", owner: "n" },
    { name: "label", as: "string", owner: "n" },
    { name: "weights", as: "input", length: "count", owner: "n" },
  ],
  functions: [
    { function: "ctx_new", returns: { handle: "Ctx" } },
    { function: "*", returnType: "node *", returns: { handle: "Node" } },
    { function: "node_child", returns: { handle: "Node", owner: "parent" } },
    { function: "cursor_open", returns: { handle: "Cursor" } },
    { function: ["node_adopt", "node_offer"], returns: "status" },
    { function: "node_text", returns: { string: { free: "ctx_free_text" } } },
  ],
};
