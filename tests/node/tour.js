// @ts-check
// One use of each service that a plain browse, read, write or subscription leaves out.
const ua = require("node-opcua");

/**
 * @param {ua.OPCUAClient} client
 * @param {ua.ClientSession} session
 * @param {ua.NodeId} nodeId A variable.
 * @returns {Promise<Record<string, string>>} By step, what came of it.
 */
async function tour(client, session, nodeId) {
  const [server] = await client.findServers();
  const node = await ua.readAllAttributes(session, nodeId);
  const status = await session.read({ nodeId: "i=2256", attributeId: ua.AttributeIds.Value });
  const [registered] = await session.registerNodes([nodeId]);
  await session.unregisterNodes([registered]);
  return {
    findServers: `${server.applicationName.text}`,
    attributes: `${node.browseName} ${ua.NodeClass[Number(node.nodeClass)]} ${node.value}`,
    serverStatus: ua.ServerState[status.value.value.state],
    browseNext: await secondFolder(session),
    register: registered.toString(),
    call: await session.call({ objectId: "i=2253", methodId: "i=11492" }).then(String, (error) => `${/Bad\w+/.exec(error)}`),
    ...(await adjustSubscription(session, nodeId)),
  };
}

/** @param {ua.ClientSession} session */
async function secondFolder(session) {
  session.requestedMaxReferencesPerNode = 1;
  const first = await session.browse({ nodeId: "RootFolder", referenceTypeId: "Organizes", resultMask: 63 });
  const second = await session.browseNext(first.continuationPoint, false);
  await session.browseNext(second.continuationPoint, true);
  return `${second.references?.[0].browseName.name}`;
}

/**
 * Starts with publishing off, as the .NET stack does.
 * @param {ua.ClientSession} session
 * @param {ua.NodeId} nodeId
 */
async function adjustSubscription(session, nodeId) {
  const subscription = await session.createSubscription2({
    requestedPublishingInterval: 100,
    requestedLifetimeCount: 1000,
    publishingEnabled: false,
  });
  const filter = new ua.DataChangeFilter({
    trigger: ua.DataChangeTrigger.StatusValue,
    deadbandType: ua.DeadbandType.Percent,
    deadbandValue: 1,
  });
  const item = await subscription.monitor({ nodeId, attributeId: ua.AttributeIds.Value }, { filter }, ua.TimestampsToReturn.Both);
  const firstValue = new Promise((done) => item.on("changed", ({ value }) => done(value.value)));
  const timing = await subscription.modify({ requestedPublishingInterval: 200 });
  const publishing = await subscription.setPublishingMode(true);
  const outcomes = {
    modifySubscription: `${timing.revisedPublishingInterval}`,
    setPublishingMode: publishing.name,
    firstValue: `${await firstValue}`,
    modifyItem: await item
      .modify({ samplingInterval: 250, queueSize: 5 })
      .then((result) => `${result.statusCode.name} ${result.revisedSamplingInterval}`),
    setMonitoringMode: (await item.setMonitoringMode(ua.MonitoringMode.Sampling)).name,
  };
  await item.terminate();
  await subscription.terminate();
  return outcomes;
}

module.exports = { tour };
