import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encodeRequest, replyReader } from '../../lib/worker/protocol.ts';

test('replies survive any noise around them, and any chunking', () => {
  const part = fc.oneof(
    fc.string({ unit: fc.constantFrom('x', '\n', '\r', '@', ' ') }),
    fc.array(fc.stringMatching(/^\w+$/), { minLength: 1 }),
  );
  fc.assert(
    fc.property(fc.array(part), fc.infiniteStream(fc.integer({ min: 1, max: 40 })), (parts, sizes) => {
      let text = parts
        .map((item) => (Array.isArray(item) ? `\n@gulp-ant-javac:reply ${item.join(' ')}\n` : item))
        .join('');
      const replies = [];
      const read = replyReader(
        (words) => replies.push(words),
        () => {},
      );
      for (let size; text; text = text.slice(size)) read(text.slice(0, (size = sizes.next().value)));
      expect(replies).toEqual(parts.filter(Array.isArray));
    }),
    { seed: 1 },
  );
});

test('a request is its length in bytes, then its fields', () => {
  const field = fc.string({ unit: 'grapheme' });
  fc.assert(
    fc.property(fc.array(field, { minLength: 1 }), (fields) => {
      const frame = encodeRequest(fields);
      expect([frame.readUInt32BE(), frame.toString('utf8', 4).split('\0')]).toEqual([frame.length - 4, fields]);
    }),
    { seed: 1 },
  );
});

test('a request over the limit is refused', () => {
  expect(() => encodeRequest(['x'.repeat(2 ** 26), 'y'])).toThrow('take 65 MiB, and the limit is 64 MiB');
});
