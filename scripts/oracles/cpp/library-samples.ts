// Uses of the standard library's types in which any mistake of a stand-in shows: as a member, as a base, and packed.

const HEADERS = `array atomic bitset chrono complex deque forward_list functional list map memory optional queue set span stack
  stdexcept string string_view type_traits unordered_map unordered_set utility vector`;

const ELEMENTS = ['char', 'short', 'int', 'long long', 'double', 'void *', 'Three', 'Odd', 'Empty'];

const FOR_EACH_ELEMENT = 'array<@,0> array<@,3> pair<@,char> pair<Empty,@> optional<@> atomic<@> vector<@>';

const OTHERS = `string wstring u16string u32string string_view span<int> span<int,3> vector<bool> list<int> forward_list<int> deque<int>
  set<int> multiset<int> map<int,Odd> multimap<int,int> map<int,int,Compare> unordered_set<int> unordered_multiset<int>
  unordered_map<int,Odd> unordered_multimap<int,int> stack<int> queue<int> priority_queue<int> unique_ptr<Odd> unique_ptr<int[]>
  unique_ptr<int,Compare> unique_ptr<int,void(*)(int*)> shared_ptr<Odd> weak_ptr<Odd> function<int(int)> reference_wrapper<int>
  bitset<0> bitset<1> bitset<32> bitset<33> bitset<65> bitset<200> atomic<bool> atomic<float> atomic_flag atomic_uint complex<float> complex<double>
  chrono::milliseconds chrono::steady_clock::time_point chrono::system_clock::time_point exception runtime_error out_of_range bad_alloc
  enable_shared_from_this<Odd> allocator<int> less<int> true_type initializer_list<int>
  vector<int>::const_iterator list<int>::iterator deque<int>::iterator map<int,int>::const_iterator unordered_map<int,int>::iterator
  set<int>::iterator`;

const THREADS = 'mutex recursive_mutex condition_variable thread';

/** Each class is `S<N>_<FORM>`, where N is the index of its type in `types`. */
export function librarySamples(hasThreads: boolean): { source: string; types: string[] } {
  const words = (text: string): string[] => text.split(/\s+/);
  const types = [
    ...words(FOR_EACH_ELEMENT).flatMap((form) => ELEMENTS.map((element) => form.replace('@', element))),
    ...words(OTHERS),
    ...(hasThreads ? words(THREADS) : []),
  ].map((name) => `std::${name}`);
  const headers = [...words(HEADERS), ...(hasThreads ? ['mutex', 'condition_variable', 'thread'] : [])];
  const uses = types.map(
    (type, index) => `struct S${index}_member { char a; ${type} m; char z; };
struct S${index}_base : ${type} { char z; };
struct S${index}_beside : Compare, std::less<int>, std::allocator<int>, std::allocator<char> { ${type} m; };
struct S${index}_hashing : std::hash<int> { ${type} m; };
struct S${index}_equal : std::equal_to<int> { ${type} m; };
struct S${index}_holder : S${index}_member { char y; };
#pragma pack(push, 2)
struct S${index}_packed { char a; ${type} m; char z; };
#pragma pack(pop)
`,
  );
  const source = `${headers.map((header) => `#include <${header}>\n`).join('')}
struct Three { char c[3]; };
struct Odd { short s[3]; };
struct Empty {};
struct Compare { template <class... A> bool operator()(A...) const; };
struct Storage { char a; std::aligned_storage<5, 4>::type m; char z; };
${uses.join('')}`;
  return { source, types };
}
