/**
 * Follows the packet lengths in a client's bytes, and says false at one over the limit. The broker's
 * own parser would gather up to 256 MB from anyone, before asking who they are.
 */
export function packetSizeGuard(maxBytes: number): (chunk: Uint8Array) => boolean {
  let toSkip = 1;
  let length = 0;
  let shift = 0;
  return (chunk) => {
    let at = toSkip;
    while (at < chunk.length) {
      const byte = chunk[at++] ?? 0;
      length += (byte & 0x7f) << shift;
      shift += 7;
      if (length > maxBytes || shift > 28) return false;
      if (byte & 0x80) continue;
      // Skip this packet's body and the next packet's type byte, to reach the next length.
      at += length + 1;
      length = shift = 0;
    }
    toSkip = at - chunk.length;
    return true;
  };
}
