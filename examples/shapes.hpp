#include <array>
#include <cstdint>
#include <string>

namespace gfx {

template <class T, int N> struct Vec {
    std::array<T, N> at;
};

class Shape {
public:
    virtual ~Shape();
    virtual double area() const = 0;
protected:
    std::uint32_t id = 0;
};

class Circle final : public Shape {
public:
    double area() const override;
private:
    float radius;
    bool filled;
    std::string label;
    Vec<float, 3> centre;
};

}
