// The client of the Fastify job. For each message it keeps a few connections busy, and answers with the time per request.
import { once } from 'node:events';
import { Agent, get } from 'node:http';

const CONNECTIONS = 8;
const agent = new Agent({ keepAlive: true });
const headers = { accept: 'application/hal+json' };

async function measure({ port, path, milliseconds }) {
  const start = performance.now();
  let count = 0;
  const keepBusy = async () => {
    for (; performance.now() - start < milliseconds; count++) {
      const [response] = await once(get({ host: '127.0.0.1', port, path, agent, headers }), 'response');
      if (response.statusCode !== 200) throw new Error(`${path} answered ${response.statusCode}`);
      await once(response.resume(), 'end');
    }
  };
  await Promise.all(Array.from({ length: CONNECTIONS }, keepBusy));
  return (performance.now() - start) / count;
}

process.on('message', async (message) => process.send(await measure(message).catch(String)));
