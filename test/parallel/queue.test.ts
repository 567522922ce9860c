import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createServer as createTlsServer } from 'node:tls';
import { describe, expect, it, onTestFinished } from 'vitest';
import { inProcessExecutor } from 'rxfem';
import { queueExecutor } from 'rxfem/node';
import { cli, rxfem, scratchFolder } from '../support/commands.js';
import { plate } from './recipes.mjs';
import { all, eventsOf, expectCancelled, jobFor, lShape, newMark, recipeModule, until } from './support.js';

const PASSWORD = 'hu/sh@hush';
const urlAt = (port, password = encodeURIComponent(PASSWORD)) => `redis://:${password}@127.0.0.1:${port}`;
const caseFolder = () =>
  scratchFolder({ 'a.json': JSON.stringify(lShape({ method: 'bank-holst', parts: 3, vertices: 600 })) });

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** A process that has said `ready`, and ends with the test. */
async function started(command, args, ready) {
  const child = spawn(command, args, { cwd: tmpdir() });
  const ended = once(child, 'close');
  let log = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (log += text));
  const stop = (signal = 'SIGKILL') => (child.kill(signal), ended);
  onTestFinished(async () => void (await stop()));
  await until(() => ready.test(log) || child.exitCode !== null);
  expect(log).toMatch(ready);
  return { stop, log: () => log };
}

const redisAt = (port) =>
  started(
    'redis-server',
    ['--port', `${port}`, '--bind', '127.0.0.1', '--save', '', '--requirepass', PASSWORD],
    /Ready to accept/,
  );

async function newQueue() {
  const port = await freePort();
  return { port, url: urlAt(port), server: await redisAt(port) };
}

const workerOn = (url) =>
  started(
    process.execPath,
    [cli, 'worker', '--queue', url, '--workers', '1', '--module', recipeModule],
    /ready for jobs/,
  );

async function executorOn(url, options) {
  const executor = await queueExecutor({ url, ...options });
  onTestFinished(executor.close);
  return executor;
}

const plateEvents = async () => eventsOf(inProcessExecutor({ recipes: { plate } }).run(await jobFor('plate')));

it('announces the name of a TLS server', async () => {
  const names = [];
  const SNICallback = (name, done) => (names.push(name), done(new Error('no certificate')));
  const server = createTlsServer({ SNICallback }).listen(0, 'localhost');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  await expect(queueExecutor({ url: `rediss://localhost:${server.address().port}` })).rejects.toThrow(/cannot reach/);
  expect(names).toContain('localhost');
});

it('names a Redis that cannot be reached, but never a password', async () => {
  const [folder, port] = [caseFolder(), await freePort()];
  for (const [args, message] of [
    [['run', 'a.json', '--queue', urlAt(port)], `cannot reach Redis at redis://127.0.0.1:${port} `],
    [['worker', '--queue', urlAt(port)], 'cannot reach Redis'],
    [['worker', '--queue', `redis://hush:12/hush@127.0.0.1:${port}`], 'must be like redis://host[:port]'],
    [['run', 'a.json', `--queu=${urlAt(port)}`], 'unknown option'],
  ]) {
    const { status, stderr } = rxfem(folder, ...args);
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
    expect(stderr).not.toMatch(/hush|\n\s+at /);
  }
});

const hasRedis = spawnSync('redis-server', ['--version']).status === 0;
if (!hasRedis) process.stderr.write('redis-server is not installed, so the tests of the queue are skipped.\n');

describe.skipIf(!hasRedis)('with Redis', () => {
  it('the three executors write the same bytes', async () => {
    const [folder, { url }] = [caseFolder(), await newQueue()];
    const worker = await workerOn(url);
    const written = [[], ['--workers', '0'], ['--workers', '2'], ['--workers', '3'], ['--queue', url]].map(
      (flags, run) => {
        const { status, stderr } = rxfem(folder, 'run', 'a.json', '--out', `${run}`, ...flags);
        expect([status, stderr]).toEqual([0, expect.stringContaining('part 2, step 0')]);
        return ['result.mesh', 'result.sol', 'result.vtu'].map((name) =>
          readFileSync(join(folder, `${run}`, name), 'latin1'),
        );
      },
    );
    expect(new Set(written.map(String)).size).toBe(1);
    expect(await worker.stop('SIGTERM')).toEqual([0, null]);
    expect(worker.log().match(/answered/g)).toHaveLength(3);
    expect(worker.log()).not.toContain('hush');
  });

  it.each(['SIGKILL', 'SIGTERM'])('a worker that gets %s in a job costs only time', async (signal) => {
    const [mark, { url }] = [newMark(), await newQueue()];
    const first = await workerOn(url);
    const events = eventsOf((await executorOn(url, { wait: 100 })).run(await jobFor('hangingOnce')));
    await until(() => existsSync(mark));
    await first.stop(signal);
    await workerOn(url);
    expect(await events).toEqual(await plateEvents());
  });

  it("a restart of Redis costs only time, and a worker's failure reaches the run", async () => {
    const [mark, { url, port, server }] = [newMark(), await newQueue()];
    await workerOn(url);
    const executor = await executorOn(url, { wait: 100 });
    const events = eventsOf(executor.run(await jobFor('hangingOnce')));
    await until(() => existsSync(mark));
    await server.stop();
    await redisAt(port);
    expect(await events).toEqual(await plateEvents());
    await expect(all(executor.run(await jobFor('unknown')))).rejects.toThrow(/no recipe "unknown"/);
  });

  it('unsubscribing stops a job', async () => {
    const [mark, { url }] = [newMark(), await newQueue()];
    await workerOn(url);
    await expectCancelled(await executorOn(url), mark);
  });

  it('says that there are no workers, that the password is wrong, or that Redis has gone', async () => {
    const { url, port, server } = await newQueue();
    const notices = [];
    const executor = await executorOn(url, { wait: 2, onNotice: (text) => notices.push(text) });
    const job = await jobFor('plate');
    const advice = `the queue has no workers: start "rxfem worker --queue redis://127.0.0.1:${port}" on each machine`;
    await expect(all(executor.run(job))).rejects.toThrow(`${advice}; gave up after 2 s`);
    expect(notices).toEqual([`${advice}; waiting up to 2 s`]);
    await expect(queueExecutor({ url: urlAt(port, 'hush') })).rejects.toThrow(/^(?!.*hush).*WRONGPASS/);
    await server.stop();
    await expect(all(executor.run(job))).rejects.toThrow(/does not answer; gave up/);
  });
});
