-- A stack of sixteen digits, with the top one decoded for a seven-segment display.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity stack is
    port (
        clk, push, pop : in std_logic;
        digit : in std_logic_vector(3 downto 0);
        top : out std_logic_vector(3 downto 0);
        segments : out std_logic_vector(6 downto 0)
    );
end entity;

architecture rtl of stack is
    type digits_t is array (0 to 15) of std_logic_vector(3 downto 0);
    type shapes_t is array (0 to 15) of std_logic_vector(6 downto 0);
    constant SHAPES : shapes_t := (
        "0111111", "0000110", "1011011", "1001111", "1100110", "1101101", "1111101", "0000111",
        "1111111", "1101111", "1110111", "1111100", "0111001", "1011110", "1111001", "1110001"
    );
    signal digits : digits_t := (others => "0000");
    signal depth : unsigned(3 downto 0) := "0000";
    signal topmost : std_logic_vector(3 downto 0) := "0000";
begin
    process (clk) begin
        if rising_edge(clk) then
            if push = '1' then
                digits(to_integer(depth + 1)) <= digit;
                depth <= depth + 1;
            elsif pop = '1' then
                depth <= depth - 1;
            end if;
        end if;
    end process;

    topmost <= digits(to_integer(depth));
    top <= topmost;
    segments <= SHAPES(to_integer(unsigned(topmost)));
end architecture;
