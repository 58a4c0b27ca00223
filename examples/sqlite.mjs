// Stores blobs with a prepared statement, reads them back, and shows what a broken constraint says.
import { bindBlob, bindText, closeV2, columnBlob, columnText, exec, open } from "sqlite";
import { prepareV2, reset, SQLITE_ROW, step } from "sqlite";

const db = open(":memory:");
exec(db, "create table files(name text unique, data blob)");

const insert = prepareV2(db, "insert into files values (?, ?)");
function add(name, data) {
  reset(insert);
  bindText(insert, 1, name);
  bindBlob(insert, 2, data);
  step(insert);
}
add("zeros", Uint8Array.of(0, 1, 0, 255));
add("é", new Uint8Array(0));
try {
  add("zeros", Uint8Array.of(1));
} catch (error) {
  console.log(error.message);
}

const select = prepareV2(db, "select name, data from files order by rowid");
while (step(select) === SQLITE_ROW) console.log(columnText(select, 0), [...columnBlob(select, 1)]);

closeV2(db); // Its statements go first.
console.log("closed:", db.disposed, insert.disposed, select.disposed);
