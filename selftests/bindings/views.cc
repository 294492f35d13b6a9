// SPDX-License-Identifier: GPL-2.0 OR MIT
/* <wallace.hpp>: a fill sets exactly the elements that it is given, in their order. */
#include <Eigen/Core>
#include <deque>
#include <list>
#include <valarray>

#include "check.hpp"

using Eigen::MatrixXd;

static const normal_distribution<> normal;

/* @part takes a matrix and returns a view of it. */
template <class Part> static void check_part(Part part)
{
	MatrixXd filled = MatrixXd::Zero(4, 5), by_hand = filled;
	auto &&view = part(by_hand);
	const bool by_rows = std::remove_reference<decltype(view)>::type::IsRowMajor;
	generator g(42), h(42);

	normal.fill(g, part(filled));
	for (Eigen::Index line = 0; line < view.outerSize(); line++)
		for (Eigen::Index i = 0; i < view.innerSize(); i++)
			view(by_rows ? line : i, by_rows ? i : line) = normal(h);
	EXPECT(filled == by_hand && g == h);
}

TEST(eigens_rows_blocks_and_maps_are_filled_where_they_lie)
{
	using Strided = Eigen::Map<Eigen::VectorXd, 0, Eigen::InnerStride<>>;

	check_part([](MatrixXd &m) -> MatrixXd & { return m; });
	check_part([](MatrixXd &m) { return m.row(1); });
	check_part([](MatrixXd &m) { return m.col(2); });
	check_part([](MatrixXd &m) { return m.diagonal(); });
	check_part([](MatrixXd &m) { return m.transpose(); });
	check_part([](MatrixXd &m) { return m.block(1, 1, 2, 3); });
	check_part([](MatrixXd &m) { return m.block(1, 1, 1, 3); });
	check_part([](MatrixXd &m) { return m.block(1, 1, 0, 3); });
	check_part([](MatrixXd &m) { return Strided(m.data() + 19, 7, Eigen::InnerStride<>(-3)); });
}

TEST(a_draw_takes_eigens_rows_for_its_samples_and_its_parameters)
{
	const wallace_rng::dirichlet_distribution<> shares{ 1, 2, 3 };
	MatrixXd m = MatrixXd::Zero(3, 3), by_hand = m;
	generator g(42), h(42);

	shares.fill(g, m.row(0));
	wallace_rng::gamma_distribution<>::fill_each(g, m.row(2), m.row(0), 2);
	by_hand.row(0) = Eigen::RowVector3d(shares(h).data());
	for (int i = 0; i < 3; i++)
		by_hand(2, i) = wallace_rng::gamma_distribution<>(by_hand(0, i), 2)(h);
	EXPECT(m == by_hand && g == h);
}

/* Views of three doubles. Each kind says in another way where those are. */
struct plain {
	double *first;
	double *data() const { return first; }
	std::size_t size() const { return 3; }
};

struct indexed : plain {
	double &operator[](std::size_t i) const { return *(first - 3 * i); }
};

struct strided : plain {
	int stride() const { return -3; }
};

struct scattered : plain {
	double &operator[](std::size_t i) const { return first[i == 1 ? 5 : i]; }
};

struct matrix : plain {
	int cols() const { return 3; }
	int stride() const { return 3; }
};

struct read_only : plain {
	const double *begin() const { return first; }
	const double *end() const { return first + 3; }
};

struct refusing : plain {
	bool span_is_contiguous() const { return false; }
};

template <class View> static std::vector<double> filled_through(std::size_t first)
{
	std::vector<double> room(9);
	generator g(42);
	View view;

	view.first = &room[first];
	normal.fill(g, view);
	return room;
}

TEST(other_views_are_taken_at_all_that_they_say)
{
	const std::vector<double> z = expected<double>(WALLACE_NORMAL, 3);
	const std::vector<double> backwards = { 0, 0, z[2], 0, 0, z[1], 0, 0, z[0] };
	const std::vector<double> flat = { 0, z[0], z[1], z[2], 0, 0, 0, 0, 0 };

	EXPECT(filled_through<indexed>(8) == backwards);
	EXPECT(filled_through<scattered>(0) == std::vector<double>({ z[0], 0, z[2], 0, 0, z[1], 0, 0, 0 }));
	EXPECT(filled_through<plain>(1) == flat && filled_through<matrix>(1) == flat);
	EXPECT(filled_through<read_only>(1) == flat);
	EXPECT_THROW(std::invalid_argument, "contiguous", filled_through<strided>(8));
	EXPECT_THROW(std::invalid_argument, "contiguous", filled_through<refusing>(0));
}

template <class Container> static void check_container(Container &&samples, std::size_t count)
{
	generator g(42);

	normal.fill(g, samples);
	EXPECT(std::vector<double>(std::begin(samples), std::end(samples)) ==
	       expected<double>(WALLACE_NORMAL, count));
}

TEST(containers_are_filled_in_their_order)
{
	double array[3];

	check_container(array, 3);
	check_container(std::valarray<double>(300), 300);
	check_container(std::deque<double>(3000), 3000);
	check_container(std::list<double>(3), 3);
}

template <class Real> static void check_type()
{
	const normal_distribution<Real> d(1, 3);
	std::vector<Real> room(8);
	generator g(42), h(42);

	d.fill(g, room.data(), 4);
	for (std::size_t i = 0; i < room.size(); i++)
		EXPECT(room[i] == (i < 4 ? d(h) : 0));
}

TEST(each_real_type_is_filled_as_it_is_drawn)
{
	check_type<float>();
	check_type<double>();
	check_type<long double>();
#ifdef __STDCPP_FLOAT32_T__
	check_type<_Float16>();
	check_type<_Float32>();
	check_type<_Float64>();
	check_type<_Float128>();
#endif
}

int main()
{
	return run_tests();
}
