// Records test/fixtures/gctp/reference.json again, from libgctp, called from C, and from PROJ.
// It needs Debian's libgctp-dev and proj-bin, and GCTP's State Plane tables in GCTP_STATE_PLANE_DIR.
import { existsSync } from "node:fs";
import { readFixture, run, runC, writeFixture } from "./record/support.js";

const tables = process.env.GCTP_STATE_PLANE_DIR ?? "/usr/share/gctp";
if (!existsSync(`${tables}/nad83sp`))
  throw new Error("Set GCTP_STATE_PLANE_DIR to the folder that has nad27sp and nad83sp.");

/** One process for each projection, since GCTP keeps state from one set-up to the next. */
function askGctp({ code, zone, spheroid, params, points }) {
  const setUp = `${code}, ${zone}, params, ${spheroid}, ${JSON.stringify(`${tables}/nad27sp`)}, ${JSON.stringify(`${tables}/nad83sp`)}, &flag`;
  const source = String.raw`
#include <math.h>
#include <stdio.h>
typedef long (*transform)(double, double, double *, double *);
long for_init(long, long, double *, long, char *, char *, long *, transform *);
long inv_init(long, long, double *, long, char *, char *, long *, transform *);
int main(void) {
  double params[] = {${params}}, places[] = {${points.flatMap(({ lon, lat }) => [lon, lat])}};
  double degree = M_PI / 180, x, y, lon, lat;
  transform forward[64] = {0}, inverse[64] = {0};
  long flag;
  for_init(${setUp}, forward);
  inv_init(${setUp}, inverse);
  for (int i = 0; i < ${points.length}; i++) {
    if (!forward[${code}]) { puts("[\"nofunction\", null, \"nofunction\", null]"); continue; }
    long status = forward[${code}](places[2 * i] * degree, places[2 * i + 1] * degree, &x, &y);
    printf("[%ld, [%.17g, %.17g], ", status, x, y);
    status = inverse[${code}](x, y, &lon, &lat);
    printf("%ld, [%.17g, %.17g]]\n", status, lon / degree, lat / degree);
  }
}`;
  const lines = runC(source, ["-lgctp", "-lm"]).trim().split("\n");
  return lines.map((line) => JSON.parse(line));
}

function askProj(definition, { lon, lat }) {
  if (!definition || definition.includes("longlat")) return null;
  const answer = run("proj", ["-f", "%.6f", ...definition.split(" ")], {
    input: `${lon} ${lat}\n`,
  });
  return answer.trim().split(/\s+/).map(Number);
}

const old = readFixture("gctp/reference.json");
const projections = old.projections.map((entry) => {
  const answers = askGctp(entry);
  const points = entry.points.map((point, i) => {
    const [gctpStatus, gctp, gctpInverseStatus, gctpInverse] = answers[i];
    const proj = askProj(point.projString ?? entry.projString, point);
    return { ...point, gctpStatus, gctp, proj, gctpInverseStatus, gctpInverse };
  });
  return { ...entry, points };
});
writeFixture("gctp/reference.json", { ...old, projections }, 2);
