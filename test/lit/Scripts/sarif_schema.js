// Holds each file to the schema of SARIF 2.1.0.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import Ajv from "ajv";

const schema = createRequire(import.meta.url)("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json");
const valid = new Ajv({ schemaId: "auto", validateSchema: false }).compile(schema);
assert.ok(!valid({ version: "2.1.0", runs: [{}] }));
for (const path of process.argv.slice(2)) {
  assert.ok(valid(JSON.parse(readFileSync(path, "utf8"))), JSON.stringify(valid.errors));
}
