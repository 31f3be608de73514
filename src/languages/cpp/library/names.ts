// Names in the standard library that we have no layout for, and know to be classes. That is enough to tell them from
// `bool` or `int` when a specialisation is chosen.

const CLASSES = new RegExp(
  `^std::(?:(?:basic_|w)?(?:[io]|io|[io]?f|[io]?string)stream|(?:basic_|w)?(?:streambuf|stringbuf|filebuf|ios|regex)|ios_base|locale|tuple
  |variant|any|expected|valarray|thread|jthread|future|shared_future|promise|packaged_task|type_info|type_index|error_code
  |error_condition|error_category|system_error|exception_ptr|(?:reverse|move|back_insert)_iterator|auto_ptr|mt19937(?:_64)?
  |random_device|\\w+_distribution|(?:shared_|recursive_)?(?:timed_)?mutex|condition_variable(?:_any)?|unique_lock|lock_guard|once_flag
  |monostate|(?:w|u8|u16|u32)?string(?:_view)?|span|optional|filesystem::path)$`.replace(/\s/g, ''),
);

export function isLibraryClass(name: string): boolean {
  return CLASSES.test(name);
}
