// @ts-check
// What the two peers share: the JSON lines by which C# drives them, and their certificate stores.

// Standard output carries the replies alone, and node-opcua logs as soon as it is loaded.
console.log = console.error;

const fs = require("node:fs");
const path = require("node:path");
const readline = require("node:readline");
const { OPCUACertificateManager } = require("node-opcua");

/** @typedef {{ certificateFile: string, keyFile: string, applicationUri: string }} Identity */

/**
 * Answers each line `{id, command, args}` with `{id, result}` or `{id, error}`, and exits when the input ends.
 * @param {Record<string, (args: any) => unknown>} commands
 */
function serve(commands) {
  const input = readline.createInterface({ input: process.stdin });
  input.on("close", () => process.exit(0));
  input.on("line", async (line) => {
    const { id, command, args } = JSON.parse(line);
    let reply;
    try {
      reply = { id, result: (await commands[command](args)) ?? null };
    } catch (error) {
      reply = { id, error: String(error) };
    }
    process.stdout.write(`${JSON.stringify(reply, spellOutNonFinite)}\n`);
  });
}

/**
 * @param {string} _key
 * @param {unknown} value
 */
function spellOutNonFinite(_key, value) {
  return typeof value === "number" && !Number.isFinite(value) ? String(value) : value;
}

/**
 * A certificate store in a new folder. It is handed a key, which it would otherwise take seconds to make.
 * @param {string} parent
 * @param {Identity} identity
 * @param {string[] | null} trust Certificate files; null trusts anyone.
 */
async function certificateStore(parent, identity, trust) {
  const rootFolder = fs.mkdtempSync(path.join(parent, "pki-"));
  const own = path.join(rootFolder, "own", "private");
  const trusted = path.join(rootFolder, "trusted", "certs");
  fs.mkdirSync(own, { recursive: true });
  fs.mkdirSync(trusted, { recursive: true });
  fs.copyFileSync(identity.keyFile, path.join(own, "private_key.pem"));
  trust?.forEach((file, index) => fs.copyFileSync(file, path.join(trusted, `${index}.pem`)));

  const store = new OPCUACertificateManager({
    rootFolder,
    automaticallyAcceptUnknownCertificate: trust === null,
    disableFileWatchers: true,
  });
  await store.initialize();
  return store;
}

module.exports = { serve, certificateStore };
