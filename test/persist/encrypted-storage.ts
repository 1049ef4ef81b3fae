import type { PersistStorage } from 'react-keyed-cache/persist';

const IV_LENGTH = 12;
const encoder = new TextEncoder();

const toText = (bytes: Uint8Array) =>
  btoa(Array.from(bytes, (b) => String.fromCharCode(b)).join(''));
const toBytes = (text: string) => Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));

export function encrypted(storage: PersistStorage, key: CryptoKey): PersistStorage {
  // The id is authenticated too, so a record that is moved to another id does not open.
  const cipher = (id: string, iv: BufferSource) => ({
    name: 'AES-GCM',
    iv,
    additionalData: encoder.encode(id),
  });

  async function open([id, sealed]: readonly [string, string]): Promise<[string, string]> {
    try {
      const bytes = toBytes(sealed);
      const iv = bytes.slice(0, IV_LENGTH);
      const plain = await crypto.subtle.decrypt(cipher(id, iv), key, bytes.slice(IV_LENGTH));
      return [id, new TextDecoder().decode(plain)];
    } catch {
      // An empty text counts as one damaged record, where throwing would fail the whole restore.
      return [id, ''];
    }
  }

  return {
    entries: async () => Promise.all([...(await storage.entries())].map(open)),
    async set(id, text) {
      const iv = crypto.getRandomValues(new Uint8Array(IV_LENGTH));
      const sealed = await crypto.subtle.encrypt(cipher(id, iv), key, encoder.encode(text));
      await storage.set(id, toText(iv) + toText(new Uint8Array(sealed)));
    },
    delete: (id) => storage.delete(id),
  };
}
