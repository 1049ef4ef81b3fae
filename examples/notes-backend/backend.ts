// The backend of both server rendering examples. It keeps its data in memory and counts its requests.
// It believes whoever says which user they are, which a real one must not.
import type { Conditions, Note, Resources } from './types';

const DEFAULTS: Conditions = { latency: 400, held: [], failing: [] };

let conditions = structuredClone(DEFAULTS);
let counts: Record<string, number> = {};
let edits = new Map<string, string>();

/** Returns the user that a Cookie header names. */
export function userOf(cookie: string | null | undefined): number {
  return Number(/\buser=(\d+)/.exec(cookie ?? '')?.[1] ?? 1);
}

function notesOf(user: number): Note[] {
  return [`Plan the week of user ${user}`, 'Escape </script> and <!-- in pages 🎉'].map(
    (text, index) => ({ id: index + 1, text: edits.get(`${user}/${index + 1}`) ?? text }),
  );
}

function resourcesOf(user: number): Resources {
  return {
    profile: { name: `User ${user}` },
    notes: notesOf(user),
    activity: [`User ${user} signed in`, `User ${user} made a list`],
  };
}

function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

async function read(name: keyof Resources, user: number): Promise<Response> {
  counts[name] = (counts[name] ?? 0) + 1;
  await sleep(conditions.latency * { profile: 0, notes: 1, activity: 3 }[name]);
  while (conditions.held.includes(name)) await sleep(20);
  if (!conditions.failing.includes(name)) return Response.json(resourcesOf(user)[name]);
  conditions.failing = conditions.failing.filter((other) => other !== name);
  return new Response('The database refused the connection', { status: 500 });
}

/** Answers a request for a path under /api. */
export async function answer(request: Request): Promise<Response> {
  const { pathname, searchParams } = new URL(request.url);
  const [name, id] = pathname.split('/').slice(2);
  const user = Number(searchParams.get('user'));

  switch (`${request.method} ${name}`) {
    case 'GET profile':
    case 'GET notes':
    case 'GET activity':
      return read(name as keyof Resources, user);
    case 'PUT notes':
      edits.set(`${user}/${id}`, ((await request.json()) as Note).text);
      return Response.json(null);
    case 'GET sign-in':
      return new Response(null, {
        status: 303,
        headers: { location: '/', 'set-cookie': `user=${user}; Path=/; SameSite=Lax` },
      });
    case 'GET requests':
      return Response.json(counts);
    case 'POST conditions':
      conditions = { ...structuredClone(DEFAULTS), ...((await request.json()) as Conditions) };
      counts = {};
      edits = new Map();
      return Response.json(null);
    case 'POST release':
      conditions.held = conditions.held.filter((other) => other !== id);
      return Response.json(null);
    default:
      return new Response('Not found', { status: 404 });
  }
}
