function warn_declined(place, operation, verdict, i, is_single)
%WARN_DECLINED Tell of the answer that the default tolerance passed over in problem I.
if any(strcmp(operation, {'roots', 'partial_fractions', 'partial_fractions_z'}))
    declined = sprintf('multiple roots, %d fewer distinct ones than the degree,', verdict.declined(i));
else
    declined = sprintf('a common factor of degree %d', verdict.declined(i));
end
reach = {'1e-12', '1e-6'};
warning('uvgcd:ambiguous', '%sdeclined %s at distance %.2g, which the data does not clearly support; tol = %s takes it', ...
    place, declined, verdict.declinedDistance(i), reach{1 + is_single});
end
