import supertest from 'supertest';
import { type Site, until } from './wifleet.js';

/** A running service, and a client that holds a token for it. */
export async function serveApi(site: Site, ...args: string[]) {
  const server = await site.serve(...args);
  const tokenFor = async (name: string, role = 'admin') =>
    (await site.run('token', 'create', name, '--role', role)).stdout.trim();
  const as = (token: string) => supertest.agent(server.url).auth(token, { type: 'bearer' });
  const token = await tokenFor(`admin ${server.port}`);
  const api = as(token);
  const finished = (id: string) =>
    until(async () => {
      const { body } = await api.get(`/api/runs/${id}`).expect(200);
      return body.status !== 'running' && body;
    });
  const run = async (body: object) =>
    finished((await api.post('/api/runs').send(body).expect(202)).body.id);

  async function listen(bearer = token) {
    const response = await fetch(`${server.url}/api/events`, {
      headers: { authorization: `Bearer ${bearer}` },
    });
    const stream = {
      text: '',
      ended: false,
      events: () =>
        [...stream.text.matchAll(/^data: (.*)\n/gm)].map(([, json]) => JSON.parse(json)),
    };
    const read = async () => {
      for await (const chunk of response.body!.pipeThrough(new TextDecoderStream()))
        stream.text += chunk;
    };
    void read()
      .catch(() => undefined)
      .finally(() => (stream.ended = true));
    await until(() => stream.events().length > 0);
    return stream;
  }

  return {
    ...server,
    api,
    token,
    as,
    tokenFor,
    run,
    finished,
    listen,
    stranger: supertest(server.url),
  };
}
