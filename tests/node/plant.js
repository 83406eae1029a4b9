// @ts-check
// A plant's OPC UA server, on a stack that we did not write. NodePlant.cs drives it and documents the settings.
const { serve, certificateStore } = require("./peer");
const ua = require("node-opcua");

/**
 * @typedef {object} Tag
 * @property {string} name
 * @property {string} type
 * @property {number} value
 * @property {number | null} numericId
 * @property {boolean} writable
 * @property {boolean} vendorType
 * @property {string | null} abstractType
 * @property {number[] | null} elements
 * @property {number[] | null} range
 * @typedef {object} Settings
 * @property {string} namespace
 * @property {string[]} namespacesBefore
 * @property {Tag[]} tags
 * @property {(keyof typeof ua.SecurityPolicy)[]} policies
 * @property {("None" | "Sign" | "SignAndEncrypt")[]} modes
 * @property {boolean} allowAnonymous
 * @property {Record<string, string>} passwords
 * @property {string[] | null} trust
 * @property {string[]} userCertificates
 * @property {string} path
 * @property {string} advertisedHost
 * @property {number} maxNodesPerCall
 * @property {import("./peer").Identity} identity
 * @typedef {{ dataType: ua.DataType, value: number, status: ua.StatusCode, writes: number[] }} TagState
 */

/** @type {ua.OPCUAServer | undefined} */
let server;
/** @type {ua.Namespace} */
let namespace;
/** @type {ua.UAObject} */
let folder;
/** @type {Map<string, TagState>} */
const tags = new Map();

/** @param {{ settings: Settings, port: number, scratch: string }} args */
async function start({ settings, port, scratch }) {
  const { identity, maxNodesPerCall } = settings;
  server = new ua.OPCUAServer({
    port,
    host: "127.0.0.1",
    hostname: settings.advertisedHost,
    resourcePath: settings.path,
    registerServerMethod: ua.RegisterServerMethod.HIDDEN,
    serverInfo: { applicationUri: identity.applicationUri },
    certificateFile: identity.certificateFile,
    privateKeyFile: identity.keyFile,
    serverCertificateManager: await certificateStore(scratch, identity, settings.trust),
    userCertificateManager: await certificateStore(scratch, identity, settings.userCertificates),
    securityPolicies: settings.policies.map((name) => ua.SecurityPolicy[name]),
    securityModes: settings.modes.map((name) => ua.MessageSecurityMode[name]),
    allowAnonymous: settings.allowAnonymous,
    userManager: {
      isValidUser: (/** @type {string} */ user, /** @type {string} */ password) => settings.passwords[user] === password,
    },
    maxConnectionsPerEndpoint: 100,
    serverCapabilities: {
      maxSessions: 100,
      operationLimits: { maxNodesPerRead: maxNodesPerCall, maxNodesPerWrite: maxNodesPerCall },
    },
  });
  await server.initialize();

  const space = /** @type {ua.AddressSpace} */ (server.engine.addressSpace);
  settings.namespacesBefore.forEach((uri) => space.registerNamespace(uri));
  namespace = space.registerNamespace(settings.namespace);
  folder = namespace.addFolder(space.rootFolder.objects, { browseName: "Plant" });
  tags.clear();
  settings.tags.forEach(add);
  await server.start();
}

async function stop() {
  await server?.shutdown(0);
  server = undefined;
}

/** @param {Tag} tag */
function add(tag) {
  const dataType = ua.DataType[/** @type {keyof typeof ua.DataType} */ (tag.type)];
  /** @type {TagState} */
  const state = { dataType, value: tag.value, status: ua.StatusCodes.Good, writes: [] };
  const access = tag.writable ? "CurrentRead | CurrentWrite" : "CurrentRead";
  tags.set(tag.name, state);
  const common = {
    componentOf: folder,
    browseName: tag.name,
    nodeId: tag.numericId === null ? `s=${tag.name}` : `i=${tag.numericId}`,
    dataType: tag.vendorType
      ? namespace.createDataType({ browseName: `${tag.name}Type`, isAbstract: false, subtypeOf: tag.type })
      : (tag.abstractType ?? tag.type),
    accessLevel: access,
    userAccessLevel: access,
    minimumSamplingInterval: 50,
  };
  const value = {
    timestamped_get: () => new ua.DataValue({ value: toVariant(state), statusCode: state.status, sourceTimestamp: new Date() }),
    timestamped_set: async (/** @type {ua.DataValue} */ written) => {
      Object.assign(state, { value: toNumber(written.value), dataType: written.value.dataType });
      state.writes.push(state.value);
      return ua.StatusCodes.Good;
    },
  };
  if (tag.elements) {
    // node-opcua keeps this value itself, so index ranges work in its own way.
    const array = new ua.Variant({ dataType, arrayType: ua.VariantArrayType.Array, value: tag.elements });
    namespace.addVariable({ ...common, valueRank: 1, value: array });
  } else if (tag.range) {
    const range = { low: tag.range[0], high: tag.range[1] };
    namespace.addAnalogDataItem({ ...common, value, engineeringUnitsRange: range, instrumentRange: range });
  } else {
    namespace.addVariable({ ...common, value });
  }
}

/** @param {TagState} state */
function toVariant({ dataType, value }) {
  /** @type {Partial<Record<ua.DataType, unknown>>} */
  const others = {
    [ua.DataType.Boolean]: value !== 0,
    [ua.DataType.String]: String(value),
    [ua.DataType.DateTime]: new Date(1000 * value),
  };
  const typed = others[dataType] ?? value;
  return new ua.Variant({ dataType, arrayType: ua.VariantArrayType.Scalar, value: typed });
}

/**
 * node-opcua holds a 64-bit integer as its high and low halves.
 * @param {ua.Variant} variant
 */
function toNumber({ dataType, value }) {
  const high = dataType === ua.DataType.Int64 ? value[0] | 0 : value[0];
  return Array.isArray(value) ? high * 2 ** 32 + (value[1] >>> 0) : Number(value);
}

/** @param {string} name */
function find(name) {
  const state = tags.get(name);
  if (!state) {
    throw new Error(`The plant has no tag ${name}.`);
  }
  return state;
}

/** @param {{ name: string, value: number | string, status: "Good" }} args The status is any name in ua.StatusCodes. */
function set({ name, value, status }) {
  Object.assign(find(name), { value: Number(value), status: ua.StatusCodes[status] });
}

serve({
  start,
  stop,
  add,
  set,
  get: ({ name }) => find(name).value,
  elements: ({ name }) => Array.from(/** @type {ua.UAVariable} */ (namespace.findNode(`s=${name}`)).readValue().value.value),
  writes: ({ name }) => find(name).writes,
  sessions: () => ({ open: server?.currentSessionCount ?? 0, created: server?.engine.cumulatedSessionCount ?? 0 }),
});
