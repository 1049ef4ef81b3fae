import { invalidate } from 'react-keyed-cache';

/** Takes messages such as `{ "changed": ["task", 1] }`. Returns the way to stop. */
export function followChanges(url: string, reconnectDelay = 1000): () => void {
  let socket: WebSocket;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function connect() {
    socket = new WebSocket(url);
    // Anything may have changed while no socket was open.
    socket.onopen = () => void invalidate();
    socket.onmessage = ({ data }) => {
      const { changed } = JSON.parse(data);
      // Without this check, a message of another kind would invalidate everything.
      if (Array.isArray(changed)) void invalidate(changed);
    };
    socket.onclose = () => (timer = setTimeout(connect, reconnectDelay));
  }

  connect();
  return () => {
    clearTimeout(timer);
    socket.onclose = null;
    socket.close();
  };
}
