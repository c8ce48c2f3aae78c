function expect_equal(got, want, tolerance)
%EXPECT_EQUAL Check arrays, or cells of them. A tolerance is relative, but absolute where 0 is wanted.
assert(isequal(size(got), size(want)), 'got size %s in place of %s', mat2str(size(got)), mat2str(size(want)));
if nargin < 3
    tolerance = 0;
end
if iscell(want)
    cellfun(@(a, b) expect_equal(a, b, tolerance), got, want);
elseif ischar(want)
    assert(strcmp(got, want), 'got "%s" in place of "%s"', got, want);
else
    near = got == want | isnan(got) & isnan(want) | abs(got - want) <= tolerance * (abs(want) + (want == 0));
    if ~all(near(:))
        error('got %s in place of %s', mat2str(double(got(:, :)), 17), mat2str(double(want(:, :)), 17));
    end
end
end
