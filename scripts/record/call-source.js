// The C that makes one recorded call of the MISR Toolkit, and prints its outputs as JSON.
// An output is printed in the form that its earlier answer has.

const quote = JSON.stringify;
const say = (text) => `fputs(${quote(text)}, stdout);`;
const number = (value) => `printf("%.17g", (double)(${value}));`;
const listOf = (items) => say("[") + items.join(say(",")) + say("]");
const objectOf = (like, print) =>
  say("{") +
  Object.entries(like)
    .map(([key, value]) => say(`${quote(key)}:`) + print(value, key))
    .join(say(",")) +
  say("}");
const loop = (count, print) =>
  `${say("[")} for (int i = 0; i < ${count}; i++) { if (i) ${say(",")} ${print} } ${say("]")}`;
const isEnumerator = (value) => /^MTKe?_/.test(value);
const elementType = (datatype) => datatype.replace(/^(MTKe_)?/, "MTKt_");

/** The recorder turns this into the name that the value has in the enum of `like`. */
const printEnum = (value, like) =>
  `${say(`{"$enum":${quote(like)},"value":`)}${number(value)}${say("}")}`;

export const PRELUDE = String.raw`
#include <stdio.h>
#include <string.h>
#include "MisrToolkit.h"
static void text(const char *at, size_t most) {
  putchar('"');
  for (; most-- && *at; at++) printf("\\u%04x", (unsigned char)*at);
  putchar('"');
}`;

function printBuffer(buffer, like) {
  const sides = ["nblock", "nline", "nsample"]
    .slice(like.shape?.length === 3 || "nblock" in like ? 0 : 1)
    .map((side) => `${buffer}.${side}`);
  const element = (index) => `((${elementType(like.datatype)} *)${buffer}.dataptr)[${index}]`;
  const count = sides.join(" * ");
  const probe = ({ at }) =>
    say(`{"at":${quote(at)},"value":`) +
    number(element(at.reduce((index, n, i) => `(${index}) * ${sides[i]} + ${n}`, 0))) +
    say("}");
  const parts = {
    datatype: (name) => printEnum(`${buffer}.datatype`, name),
    shape: () => listOf(sides.map(number)),
    values: () => loop(count, number(element("i"))),
    rows: () => loop(sides[0], `text(&${element(`i * ${sides[1]}`)}, ${sides[1]});`),
    sum: () =>
      `{ double sum = 0; for (int i = 0; i < ${count}; i++) sum += ${element("i")}; ${number("sum")} }`,
    probes: (probes) => listOf(probes.map(probe)),
  };
  return objectOf(like, (value, key) => parts[key]?.(value) ?? number(`${buffer}.${key}`));
}

function printMetadata(metadata, like) {
  const values = `${metadata}.data.${["s", "i", "d"][like.datatype]}[i]`;
  return objectOf(like, (value, key) =>
    key === "data"
      ? loop(`${metadata}.num_values`, print(values, value[0]))
      : number(`${metadata}.${key}`),
  );
}

function print(value, like) {
  if (typeof like === "number") return number(value);
  if (typeof like === "string")
    return isEnumerator(like) ? printEnum(value, like) : `text(${value}, -1);`;
  if (Array.isArray(like)) return listOf(like.map((item, i) => print(`${value}[${i}]`, item)));
  if ("num_values" in like) return printMetadata(value, like);
  if ("datatype" in like) return printBuffer(value, like);
  const block = (fields, n) =>
    objectOf(fields, (item, key) => print(`${value}.${key}[${n}]`, item));
  return objectOf(like, (item, key) =>
    key === "byBlock" ? objectOf(item, block) : print(`${value}.${key}`, item),
  );
}

/** `earlier` has the calls whose outputs this one's inputs may stand for. */
function assign(target, value, earlier) {
  if (typeof value === "number" || isEnumerator(value)) return `${target} = ${value};`;
  if (typeof value === "string") return `strcpy(${target}, ${quote(value)});`;
  if ("$call" in value) return assign(target, earlier[value.$call].out[value.out], earlier);
  if ("$from" in value) return `${value.$from}(${quote(value.filename)}, &${target});`;
  if ("datatype" in value) {
    const { nline, nsample, datatype, values } = value;
    const data = `(${elementType(datatype)}[]){${values}}`;
    return `MtkDataBufferImport(${nline}, ${nsample}, ${datatype}, ${data}, &${target});`;
  }
  const member = (key) => (Array.isArray(value) ? `${target}[${key}]` : `${target}.${key}`);
  return Object.entries(value)
    .map(([key, item]) => assign(member(key), item, earlier))
    .join("\n");
}

/** A parameter's variable, and the argument that passes it. */
function parameter({ name, c, dir, shape }, inputs, earlier) {
  const type = c.replace(/\bconst\b|\*|\[.*\]/g, "").trim();
  const value = inputs[name];
  if (dir === "out") {
    const isCallers = ["array", "fixedArray", "callerString"].includes(shape);
    const stars = { calleeArray: "*", calleeString: "*", stringList: "**" }[shape] ?? "";
    return [`static ${type} ${stars}${name}${isCallers ? "[4096]" : ""};`, `(void *)&${name}`];
  }
  if (shape === "string") return ["", value === null ? "NULL" : quote(value)];
  if (Array.isArray(value))
    return ["", `(${type === "void" ? elementType(inputs.datatype) : type}[]){${value}}`];
  return [`static ${type} ${name}; ${assign(name, value, earlier)}`, dir ? `&${name}` : name];
}

/** A block that prints the call's `status` and outputs, on a line that starts with "=". */
export function callSource(record, { params, returns }, earlier) {
  const parts = params.map((param) => parameter(param, record.in, earlier));
  const outputs = (like) =>
    objectOf(like, (value, name) => {
      const { count, shape } = params.find((param) => param.name === name) ?? {};
      if (count) return loop(count, print(`${name}[i]`, shape === "stringList" ? "" : 0));
      return print(name === "return" ? "result" : name, value);
    });
  const status = returns === "MTKt_status" ? "result" : "MTK_SUCCESS";
  const answers = Object.entries(record).filter(([key]) => key !== "fn" && key !== "in");
  return `{
${parts.map(([declaration]) => declaration).join("\n")}
${returns} result = ${record.fn}(${parts.map(([, argument]) => argument).join(", ")});
${say("\n=")}
${objectOf(Object.fromEntries(answers), (like, key) => (key === "status" ? print(status, like) : outputs(like)))}
${say("\n")}
}`;
}
