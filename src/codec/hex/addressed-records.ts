// Formats for programming chips whose lines are nothing but hex digits, with an address in front. They are not read,
// but they must not pass for plain digits. It takes two lines to tell, by addresses that count up.

import { type Reading, UNKNOWN_BYTES } from './reading';

const MAX_RECORD_LENGTH = 1024;
/** An address may count words. */
const UNIT_BYTES = [1, 2, 4];

interface AddressedRecord {
  address: number;
  byteCount: number;
}

/** `0001 6463`, as from SPASM. */
function separatedRecord(text: string): AddressedRecord | undefined {
  const [, address, data] = /^([\da-f]{4,8})[\s:]+([\da-f][\s\da-f]*)$/i.exec(text) ?? [];
  if (data === undefined) return undefined;
  return { address: Number.parseInt(address, 16), byteCount: data.replace(/\s/g, '').length / 2 };
}

/** Motorola's B-record: four bytes of address, one of length, and the data. */
function bootstrapRecord(text: string): AddressedRecord | undefined {
  const byteCount = Number.parseInt(text.slice(8, 10), 16);
  if (text.length !== 10 + byteCount * 2 || !/^[\da-f]+$/i.test(text)) return undefined;
  return { address: Number.parseInt(text.slice(0, 8), 16), byteCount };
}

export function addressedRecordReadings(): Reading[] {
  return [separatedRecord, bootstrapRecord].map((recordIn): Reading => {
    let last: AddressedRecord | undefined;
    let hasFollowed = false;
    return {
      name: 'records that start with an address',
      read({ text }, runs) {
        if (text.trim() === '') return true;
        const record = text.length > MAX_RECORD_LENGTH ? undefined : recordIn(text.trim());
        if (record === undefined || record.address <= (last?.address ?? -1)) return false;
        if (last === undefined) runs.push(UNKNOWN_BYTES);
        else hasFollowed ||= UNIT_BYTES.includes(last.byteCount / (record.address - last.address));
        last = record;
        return true;
      },
      finish: () => hasFollowed,
    };
  });
}
