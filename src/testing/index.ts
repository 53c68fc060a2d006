export { contractModels, type ContractModels } from './models.js';
export { storeContract, type StoreContractOptions } from './store-contract.js';
