import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";

const TYPES: Record<string, string> = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".json": "application/json",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
  ".woff2": "font/woff2",
};

/** Gives the file at a path below the prefix, or nothing for a 404. */
export type Files = (path: string) => Promise<string | Buffer | undefined> | string | undefined;

export const folder =
  (root: string): Files =>
  (path) =>
    readFile(join(root, path)).catch(() => undefined);

export const builtSite = folder(process.env.LIFTLAB_SITE ?? "target/site");

/** A plain static host on a free loopback port. */
export class Server {
  /** Ends in a slash. */
  url = "";
  /** Every path asked for, in order. */
  readonly requests: string[] = [];
  /** None by default, since the site must work without any. */
  headers: Record<string, string> = {};

  private readonly http = createServer((request, response) => {
    const path = new URL(request.url ?? "/", this.url).pathname.replace(/\/$/, "/index.html");
    this.requests.push(path);
    const found = path.startsWith(this.prefix) ? this.files(path.slice(this.prefix.length)) : undefined;
    void Promise.resolve(found).then((body) => {
      const type = TYPES[extname(path)] ?? "application/octet-stream";
      response.writeHead(body === undefined ? 404 : 200, { "content-type": type, ...this.headers }).end(body);
    });
  });

  private constructor(
    public files: Files,
    private readonly prefix: string,
  ) {}

  static async start(files: Files, prefix = "/"): Promise<Server> {
    const server = new Server(files, prefix);
    await new Promise<void>((listening) => server.http.listen(0, "127.0.0.1", listening));
    server.url = `http://127.0.0.1:${(server.http.address() as AddressInfo).port}${prefix}`;
    return server;
  }

  async stop(): Promise<void> {
    const closed = new Promise((done) => this.http.close(done));
    this.http.closeAllConnections();
    await closed;
  }
}
