// @ts-check
// A PI controller outside Reactors, which drives a twin of the template controlled-train in lockstep. It prints CSV.
//   node lockstep-controller.js URL [SECONDS]
const { OPCUAClient, AttributeIds, DataType, setWarningLogger } = require("node-opcua");

const [url = "opc.tcp://127.0.0.1:4840", duration = "3600"] = process.argv.slice(2);

// The twin's variables are in SI: kelvin, seconds, and fractions from 0 to 1.
const setPoint = 478.15;
const gain = 0.003;
const integralTime = 15;
const [low, high] = [0, 0.4];
const period = 1;

/** @param {import("node-opcua").ClientSession} session */
async function control(session) {
  const namespace = (await session.readNamespaceArray()).indexOf("urn:reactors:controlled-train");

  /** @param {string} name */
  const valueOf = (name) => ({ nodeId: `ns=${namespace};s=${name}`, attributeId: AttributeIds.Value });

  /** @type {(name: string) => Promise<number>} */
  const read = async (name) => {
    const { statusCode, value } = await session.read(valueOf(name));
    if (statusCode.isBad()) throw new Error(`Reading ${name}: ${statusCode.name}`);
    return value.value;
  };

  /** @type {(name: string, value: number) => Promise<void>} */
  const write = async (name, value) => {
    const status = await session.write({ ...valueOf(name), value: { value: { dataType: DataType.Double, value } } });
    if (status.isBad()) throw new Error(`Writing ${name}: ${status.name}`);
  };

  // In manual, the built-in controller gives up the bypass.
  await write("InletTC.Mode", 0);
  let reset = await read("Cooler.Bypass");

  console.log("time [s],Cooler.Outlet.Temperature [K],Cooler.Bypass.Demand [1]");
  for (let time = 0; time < Number(duration); time += period) {
    const temperature = await read("Cooler.Outlet.Temperature");
    const bypass = Math.min(Math.max(gain * (setPoint - temperature) + reset, low), high);
    // The integral follows the limited output, so it cannot wind up.
    reset += ((bypass - reset) * period) / integralTime;
    console.log([time, temperature, bypass].join());

    await write("Cooler.Bypass", bypass);
    await write("Simulation.Advance", period);
  }
}

// Standard output is for the CSV alone.
setWarningLogger((_, ...parts) => console.error(...parts));
OPCUAClient.create({ endpointMustExist: false, connectionStrategy: { maxRetry: 0 } })
  .withSessionAsync(url, control)
  .catch((/** @type {Error} */ error) => {
    console.error(error.message);
    process.exitCode = 1;
  });
