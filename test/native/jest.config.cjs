module.exports = {
  preset: '@react-native/jest-preset',
  testTimeout: 120_000,
  moduleNameMapper: {
    '^@react-native-community/netinfo$': '@react-native-community/netinfo/jest/netinfo-mock.js',
    '^@react-native-async-storage/async-storage$':
      '<rootDir>/node_modules/@react-native-async-storage/async-storage/src/jest/AsyncStorageMock.ts',
  },
  // That mock is TypeScript. The package itself must load as it is, with no transform.
  transformIgnorePatterns: ['node_modules/(?!(react-native|@react-native[^/]*)/)'],
};
