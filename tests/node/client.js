// @ts-check
// An OPC UA client on a stack that we did not write. NodeClient.cs drives it and documents the settings.
const { serve, certificateStore } = require("./peer");
const fs = require("node:fs");
const { X509Certificate } = require("node:crypto");
const ua = require("node-opcua");
const { tour } = require("./tour");

/**
 * @typedef {import("./peer").Identity} Identity
 * @typedef {object} Settings
 * @property {string} policy
 * @property {string} mode
 * @property {string | null} user
 * @property {string | null} password
 * @property {Identity | null} userCertificate
 * @property {Identity} identity
 * @property {string[] | null} trust
 * @property {number} tokenLifetimeMs
 * @property {number} bufferSize
 * @property {boolean} reconnects
 * @typedef {{ value: unknown, type: string, status: string, sourceTimestamp: Date | null }} Value
 * @typedef {object} Connection
 * @property {ua.OPCUAClient} client
 * @property {ua.ClientSession} session
 * @property {string[]} namespaces
 * @property {Map<string, Value[]>} changes
 * @property {{ renewals: number, losses: number }} counts
 */

/** @type {Partial<Record<keyof typeof ua.DataType, (value: number | string) => unknown>>} */
const CONVERSIONS = { String, Boolean };

/** @type {Connection[]} */
const connections = [];

/** @param {{ endpoint: string, settings: Settings, scratch: string }} args */
async function connect({ endpoint, settings, scratch }) {
  const { identity, bufferSize } = settings;
  const client = ua.OPCUAClient.create({
    applicationUri: identity.applicationUri,
    certificateFile: identity.certificateFile,
    privateKeyFile: identity.keyFile,
    clientCertificateManager: await certificateStore(scratch, identity, settings.trust),
    securityPolicy: settings.policy,
    securityMode: settings.mode,
    defaultSecureTokenLifetime: settings.tokenLifetimeMs,
    defaultTransactionTimeout: 60_000,
    transportSettings: { sendBufferSize: bufferSize, receiveBufferSize: bufferSize },
    connectionStrategy: settings.reconnects ? { maxRetry: 1000, initialDelay: 100, maxDelay: 500 } : { maxRetry: 0 },
    keepSessionAlive: true,
  });
  const counts = { renewals: 0, losses: 0 };
  client.on("security_token_renewed", () => counts.renewals++);
  client.on("connection_lost", () => counts.losses++);
  try {
    await client.connect(endpoint);
    const session = await client.createSession(loginOf(settings));
    return connections.push({ client, session, counts, namespaces: await session.readNamespaceArray(), changes: new Map() }) - 1;
  } catch (error) {
    await client.disconnect();
    throw error;
  }
}

/**
 * @param {Settings} settings
 * @returns {ua.UserIdentityInfo}
 */
function loginOf({ user, password, userCertificate }) {
  if (userCertificate) {
    return {
      type: ua.UserTokenType.Certificate,
      certificateData: new X509Certificate(fs.readFileSync(userCertificate.certificateFile)).raw,
      privateKey: fs.readFileSync(userCertificate.keyFile, "ascii"),
    };
  }
  return user === null
    ? { type: ua.UserTokenType.Anonymous }
    : { type: ua.UserTokenType.UserName, userName: user, password: password ?? "" };
}

/**
 * @param {Connection} connection
 * @param {string} node A node id, whose namespace may be given as `nsu=URI;`.
 */
function resolve({ namespaces }, node) {
  return ua.resolveNodeId(node.replace(/^nsu=(.*?);/, (_, uri) => `ns=${namespaces.indexOf(uri)};`));
}

/**
 * @param {ua.DataValue} dataValue
 * @returns {Value}
 */
function describe({ value, statusCode, sourceTimestamp }) {
  const plain = ArrayBuffer.isView(value.value) ? Array.from(/** @type {Uint8Array} */ (value.value)) : value.value;
  return { value: plain, type: ua.DataType[value.dataType], status: statusCode.name, sourceTimestamp };
}

/**
 * @param {Connection} connection
 * @param {{ node: string }} args
 */
async function browse(connection, { node }) {
  const { references } = await ua.browseAll(connection.session, {
    nodeId: resolve(connection, node),
    browseDirection: ua.BrowseDirection.Forward,
    referenceTypeId: "HierarchicalReferences",
    includeSubtypes: true,
    resultMask: 63,
  });
  return (references ?? []).map((reference) => ({
    name: reference.browseName.name,
    node: reference.nodeId.toString(),
    nodeClass: ua.NodeClass[reference.nodeClass],
  }));
}

/**
 * @param {Connection} connection
 * @param {{ path: string }} args
 */
async function translate({ session }, { path }) {
  const { targets } = await session.translateBrowsePath(ua.makeBrowsePath("ObjectsFolder", path));
  return targets?.[0]?.targetId.toString();
}

/**
 * @param {Connection} connection
 * @param {{ nodes: string[], attribute: keyof typeof ua.AttributeIds }} args
 */
async function read(connection, { nodes, attribute }) {
  const items = nodes.map((node) => ({ nodeId: resolve(connection, node), attributeId: ua.AttributeIds[attribute] }));
  return (await connection.session.read(items)).map(describe);
}

/**
 * @param {Connection} connection
 * @param {{ writes: { node: string, value: number | string, type: keyof typeof ua.DataType }[] }} args
 */
async function write(connection, { writes }) {
  const items = writes.map(({ node, value, type }) => ({
    nodeId: resolve(connection, node),
    attributeId: ua.AttributeIds.Value,
    value: {
      value: {
        dataType: ua.DataType[type],
        arrayType: ua.VariantArrayType.Scalar,
        value: (CONVERSIONS[type] ?? Number)(value),
      },
    },
  }));
  return (await connection.session.write(items)).map((status) => status.name);
}

/**
 * @param {Connection} connection
 * @param {{ node: string, start: string, end: string, perCall: number }} args
 */
async function history(connection, { node, start, end, perCall }) {
  const [startTime, endTime] = [new Date(start), new Date(end)];
  const details = new ua.ReadRawModifiedDetails({ startTime, endTime, numValuesPerNode: perCall, returnBounds: false });
  const pages = [];
  let continuationPoint;
  do {
    /** @type {ua.HistoryReadResponse} */
    const response = await connection.session.historyRead(
      new ua.HistoryReadRequest({
        historyReadDetails: details,
        timestampsToReturn: ua.TimestampsToReturn.Both,
        nodesToRead: [{ nodeId: resolve(connection, node), continuationPoint }],
      }),
    );
    const [result] = response.results ?? [];
    if (result.statusCode.isBad()) {
      throw new Error(result.statusCode.name);
    }
    pages.push(/** @type {ua.HistoryData} */ (result.historyData).dataValues?.map(describe) ?? []);
    continuationPoint = result.continuationPoint;
  } while (continuationPoint?.length);
  return pages;
}

/**
 * @param {Connection} connection
 * @param {{ nodes: string[], percent?: number }} args
 */
async function subscribe(connection, { nodes, percent }) {
  const deadband = { trigger: ua.DataChangeTrigger.StatusValue, deadbandType: ua.DeadbandType.Percent, deadbandValue: percent };
  const filter = percent ? new ua.DataChangeFilter(deadband) : undefined;
  const subscription = await connection.session.createSubscription2({
    requestedPublishingInterval: 100,
    // Rare, because node-opcua counts a keep-alive's number as received, and then never asks for that message again.
    requestedMaxKeepAliveCount: 300,
    requestedLifetimeCount: 1000,
    publishingEnabled: true,
  });
  for (const node of nodes) {
    /** @type {Value[]} */
    const changes = [];
    connection.changes.set(node, changes);
    const item = ua.ClientMonitoredItem.create(
      subscription,
      { nodeId: resolve(connection, node), attributeId: ua.AttributeIds.Value },
      { samplingInterval: 50, queueSize: 100, discardOldest: true, filter },
      ua.TimestampsToReturn.Both,
    );
    item.on("changed", (value) => changes.push(describe(value)));
    await new Promise((done, fail) => item.on("initialized", () => done(null)).on("err", fail));
  }
}

/** @param {Connection} connection */
async function disconnect({ client, session }) {
  await session.close();
  await client.disconnect();
}

/** @param {(connection: Connection, args: any) => unknown} command */
function onConnection(command) {
  return (/** @type {{ connection: number, args: unknown }} */ call) => command(connections[call.connection], call.args);
}

serve({
  connect,
  browse: onConnection(browse),
  translate: onConnection(translate),
  read: onConnection(read),
  write: onConnection(write),
  history: onConnection(history),
  subscribe: onConnection(subscribe),
  tour: onConnection((connection, { node }) => tour(connection.client, connection.session, resolve(connection, node))),
  changes: onConnection(({ changes }, { node }) => changes.get(node)),
  counts: onConnection(({ counts }) => counts),
  disconnect: onConnection(disconnect),
});
