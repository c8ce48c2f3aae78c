function shape = size(~)
shape = [1 1 3];
end
